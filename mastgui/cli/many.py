"""What `batch` and `matrix` share: their flags, and a table that streams under a progress bar."""

import argparse
import shutil
import sys
import threading
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from mastgui.cli.options import add_option_flags
from mastgui.cli.terminal import notify, run_job

if TYPE_CHECKING:
    from engine.control import Control
    from mastgui.batch.tables import Cells
    from mastgui.batch.tree_set import TreeSet

MOST_NOTICES = 10
BAR_WIDTH = 30


def add_many_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("trees", metavar="TREES", nargs="+", help="tree files, or folders of them")
    parser.add_argument(
        "--burn-in",
        metavar="N",
        type=_burn_in,
        default=0,
        help="skip the first N trees of each file; or a share of them, as 0.25 or 25%%",
    )
    parser.add_argument(
        "--jobs", metavar="N", type=_jobs, help="how many cores to use; by default all"
    )
    add_option_flags(parser)


def _burn_in(text: str) -> float:
    try:
        amount = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        amount = -1
    if not (0 <= amount < 1 or text.isdecimal()):
        raise argparse.ArgumentTypeError(
            f"expected a number of trees, or a share such as 0.25 or 25%, not {text!r}"
        )
    return amount


def _jobs(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 up, not {text!r}")
    return int(text)


def trees_from(args: argparse.Namespace) -> "TreeSet":
    from mastgui.batch.tree_set import open_trees

    trees = run_job(lambda control: open_trees(args.trees, args.burn_in, control))
    notify_some(list(trees.notices()), "notices about the files")
    return trees


def notify_some(messages: list[str], what: str) -> None:
    for message in messages[:MOST_NOTICES]:
        notify(message)
    if len(messages) > MOST_NOTICES:
        notify(f"There are {len(messages) - MOST_NOTICES:,} more {what}.")


def print_table(table: "Callable[[Control], Iterable[Cells]]") -> None:
    """Write each row as soon as `table` yields it. Ctrl+C cancels."""
    from mastgui.analysis.interrupts import run_interruptibly
    from mastgui.batch.tables import tsv_line

    bar = _ProgressBar()

    def job(control: "Control") -> None:
        for cells in table(control):
            with bar.lock:
                if bar.shares_screen:
                    bar.clear()
                print(tsv_line(cells), end="", flush=True)
            bar.show_once(control)

    try:
        run_interruptibly(job, bar.show)
    finally:
        bar.clear()


class _ProgressBar:
    """On standard error, if that is a terminal. The lock keeps it out of the middle of a row."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.shares_screen = sys.stdout.isatty()
        self._wanted = sys.stderr.isatty()
        self._width = 0
        self._shown = False

    def show_once(self, control: "Control") -> None:
        if not self._shown:
            self.show(control)

    def show(self, control: "Control") -> None:
        self._shown = True
        # The lock is held for long while a pager takes no more rows, and Ctrl+C must still work.
        if self._wanted and self.lock.acquire(timeout=0.1):
            try:
                self._write(_bar_text(control))
            finally:
                self.lock.release()

    def clear(self) -> None:
        if self._width:
            self._write("")

    def _write(self, text: str) -> None:
        print(f"\r{text:{self._width}}\r", end="", file=sys.stderr, flush=True)
        self._width = len(text)


def _bar_text(control: "Control") -> str:
    done = "#" * round(BAR_WIDTH * control.progress)
    text = f"[{done:-<{BAR_WIDTH}}] {control.progress:4.0%} {control.stage}"
    return text[: (shutil.get_terminal_size().columns or 80) - 1]
