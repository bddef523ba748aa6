"""How soon the window opens, shows a dropped pair and draws a frame, and whether it ever stalls.

Every case runs in a process of its own, in a 1400 x 900 window, on the wall clock. With no display
it draws offscreen; `xvfb-run -s "-screen 0 3000x2000x24"` adds the cost of a real X server.
`--against CHECKOUT` runs each case in another built checkout too, straight afterwards.
"""

import argparse
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks.measure import header, row
from benchmarks.pairs import LARGE_PAIRS, generated, note_skipped, real_pairs
from benchmarks.shapes import random_newick

LAUNCHES = 5

Row = tuple[str, list[float | None]]
"""A case, and its seconds in each checkout."""


class Probe:
    """The app's own window, with a timer that notes the longest gap between its ticks."""

    def __init__(self) -> None:
        from PySide6.QtCore import Qt, QTimer

        from mastgui.app.main import application, open_window

        self.app = application()
        self.window = open_window()
        self.window.resize(1400, 900)
        self._timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        self._timer.start()
        self.stall, self._last = 0.0, time.perf_counter()
        self.wait(self.window.windowHandle().isExposed)
        self.window.repaint()
        self.shown = time.time()
        self.stall, self._last = 0.0, time.perf_counter()
        self.wait(lambda: self.window.is_complete)
        self.ready = time.time()

    def _tick(self) -> None:
        now = time.perf_counter()
        self.stall, self._last = max(self.stall, now - self._last), now

    def wait(self, condition: Callable[[], object]) -> None:
        from PySide6.QtCore import QEventLoop

        while not condition():
            self.app.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        self.app.processEvents()
        self._tick()

    def longest_stall(self, act: Callable[[], object]) -> float:
        """From an act until all that it started has ended."""
        self.stall, self._last = 0.0, time.perf_counter()
        act()
        self.wait(lambda: not self.window.runner.jobs)
        return self.stall

    def open(self, paths: list[str]) -> dict[str, float]:
        controller, start, seen = self.window.controller, time.perf_counter(), {}

        def drop() -> None:
            controller.set_options("Rooting", rooting="rooted")
            self.window.opener.open_paths([Path(path) for path in paths])
            self.wait(lambda: controller.scene or not self.window.runner.jobs)
            if controller.scene is None:
                raise SystemExit(" ".join(self.window.workspace.message.lines))
            seen["picture"] = time.perf_counter() - start

        return {"stall": self.longest_stall(drop), **seen}

    def slowest_frame(self) -> float:
        """The median of five frames down the picture, at the zoom where that is highest."""
        rows, medians = self.window.canvas.rows, []
        count = rows.total
        while count > 8:
            frames = []
            for step in range(5):
                start = time.perf_counter()
                rows.show_rows(step / 4 * (rows.total - count), count * (1 - step / 100))
                self.app.processEvents()
                frames.append(time.perf_counter() - start)
            medians.append(statistics.median(frames))
            count /= 2
        return max(medians)

    def frames(self) -> dict[str, float]:
        plain = self.slowest_frame()
        self.longest_stall(self.window.viewing.centroid_paths.trigger)
        return {"frame": plain, "paths": self.slowest_frame()}

    def explore(self) -> dict[str, float]:
        from PySide6.QtCore import Qt

        from mastgui.app.panels.side_panel import TAXA

        window, table = self.window, self.window.workspace.panel.table
        found = self.frames()
        acts = (
            lambda: window.workspace.show_tab(TAXA),
            lambda: table.view.horizontalHeader().setSortIndicator(0, Qt.SortOrder.AscendingOrder),
            table.view.selectAll,
            lambda: table.filter.setText("1"),
            lambda: window.find_box.look_for("12"),
        )
        return found | {"table": max(map(self.longest_stall, acts))}

    def reopen(self) -> dict[str, float]:
        """The comparison on screen, from a saved file."""
        from mastgui.outputs.saved import save_comparison

        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "pair.mast")
            state = self.window.controller.state
            save_comparison(self.window.saving.snapshot(state)(), path)
            state.document.saved = state  # So that nothing is asked.
            return {"reopen": self.longest_stall(lambda: self.window.opener.open_paths([path]))}


def measure(case: str, *paths: str) -> None:
    """The child's part."""
    probe = Probe()
    found = {"shown": probe.shown, "ready": probe.ready, "loading": probe.stall}
    if paths:
        found |= probe.open(list(paths))
    if case == "explore":
        found |= probe.explore() | probe.reopen()
    elif case == "dense":
        found |= probe.frames()
    probe.window.close_unasked()
    print(json.dumps(found))


def in_child(checkout: Path, folder: Path, case: str, *paths: Path) -> dict[str, float]:
    settings = folder / "settings.json"
    settings.unlink(missing_ok=True)
    environment = os.environ | {"MASTGUI_SETTINGS": str(settings), "OPENBLAS_NUM_THREADS": "1"}
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & set(environment):
        environment["QT_QPA_PLATFORM"] = "offscreen"
    if case == "dense":
        environment["QT_SCALE_FACTOR"] = "2"
    # An installed package has its bytecode. Here, the first launch writes it.
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    environment["PYTHONPYCACHEPREFIX"] = str(folder / "bytecode")
    command = [sys.executable, "-m", "benchmarks.window", case, *map(os.path.abspath, paths)]
    start = time.time()
    done = subprocess.run(
        command, cwd=checkout, env=environment, stdout=subprocess.PIPE, check=True
    )
    found = json.loads(done.stdout)
    return found | {
        "shown": found["shown"] - start,
        "ready": found.get("ready", found["shown"]) - start,
    }


class Cases:
    def __init__(self, checkouts: list[Path], folder: Path) -> None:
        self.checkouts, self.folder = checkouts, folder

    def run(self, case: str, *paths: Path) -> Callable[[str], list[float | None]]:
        """Gives the figures by their keys. An older checkout may lack some."""
        found = [in_child(checkout, self.folder, case, *paths) for checkout in self.checkouts]
        return lambda key: [each.get(key) for each in found]

    def launch(self) -> Iterator[Row]:
        runs = [self.run("launch") for _ in range(LAUNCHES + 1)][1:]
        for key, title in (
            ("shown", f"Launch to the welcome page, median of {LAUNCHES}"),
            ("ready", "Launch until every part has loaded"),
            ("loading", "Longest stall meanwhile"),
        ):
            columns = zip(*(run(key) for run in runs), strict=True)
            yield title, [None if None in each else statistics.median(each) for each in columns]

    def many_trees(self) -> Iterator[Row]:
        rng, names = random.Random(1), [f"taxon_{leaf}" for leaf in range(20)]
        reference, sample = self.folder / "reference.nwk", self.folder / "sample.nwk"
        reference.write_text(random_newick(names, rng))
        sample.write_text("".join(random_newick(names, rng) for _ in range(100)) * 1000)
        found = self.run("open", reference, sample)
        yield "Longest stall to open and rank 100,000 trees", found("stall")

    def generated(self) -> Iterator[Row]:
        for leaves in 10_000, 100_000:
            for shape in ("random", "similar"):
                found = self.run("open", *generated(shape, leaves)[1:])
                yield f"Drop to picture, {leaves:,} leaves, `{shape}`", found("picture")
                yield f"Longest stall, {leaves:,} leaves, `{shape}`", found("stall")

    def real(self) -> Iterator[Row]:
        for name, leaves in LARGE_PAIRS.items() if real_pairs() else ():
            paths = real_pairs()[name][1:]
            found, dense = (self.run(case, *paths) for case in ("explore", "dense"))
            pair = f"{leaves:,}-leaf pair"
            yield f"Drop to picture, {pair}", found("picture")
            yield f"Longest stall, {pair}", found("stall")
            yield f"Frame at the slowest zoom, {pair}", found("frame")
            yield f"The same with centroid paths, {pair}", found("paths")
            yield f"Frame at double pixel density, {pair}", dense("frame")
            yield f"The same with centroid paths, {pair}", dense("paths")
            yield f"Longest stall to open it from a saved file, {pair}", found("reopen")
            yield f"Longest stall to sort, filter and find, {pair}", found("table")


def main(against: Path | None = None) -> None:
    checkouts = [Path(__file__).parents[1], *filter(None, [against])]
    header("window", "measured", *(each.name for each in checkouts[1:]))
    with tempfile.TemporaryDirectory() as folder:
        cases = Cases(checkouts, Path(folder))
        for section in (cases.launch, cases.many_trees, cases.generated, cases.real):
            for title, seconds in section():
                row(title, *("" if each is None else f"{1000 * each:,.0f} ms" for each in seconds))
    note_skipped()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    parser.add_argument("child", nargs="*", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.child:
        measure(*arguments.child)
    else:
        main(arguments.against)
