"""`mastgui matrix` and `mastgui batch` on one core and on two, timed as whole processes."""

import random
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

GENE_TREES = Path(__file__).resolve().parents[2] / "shared/data/files/astral-genetrees-primates.tre"
REPEATS = 7
SPEED_UP = 1.7


def random_tree(rng: random.Random, leaves: int) -> str:
    """Binary, with branch lengths as a real file has them."""
    forest = [f"taxon_{leaf}" for leaf in range(leaves)]
    while len(forest) > 1:
        one, other = (forest.pop(rng.randrange(len(forest))) for _ in range(2))
        forest.append(f"({one}:{rng.random():.6f},{other}:{rng.random():.6f})")
    return forest[0] + ";\n"


def seconds(arguments: list[str], rows: int, jobs: int) -> float:
    command = [sys.executable, "-m", "mastgui", *arguments, f"--jobs={jobs}"]
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, check=True)
    elapsed = time.perf_counter() - start
    assert done.stdout.count(b"\n") == rows + 1 and not done.stderr, done.stderr
    return elapsed


def side_by_side(arguments: list[str], rows: int) -> float:
    """Two whole runs at once, which share nothing: the best that these two cores can do."""
    with ThreadPoolExecutor(2) as pool:
        return max(pool.map(lambda _: seconds(arguments, rows, 1), range(2)))


def report(title: str, arguments: list[str], rows: int, target: str, start_up: float) -> None:
    runs = [
        (seconds(arguments, rows, 1), seconds(arguments, rows, 2), side_by_side(arguments, rows))
        for _ in range(REPEATS)
    ]
    one, two, twice = map(min, zip(*runs, strict=True))
    gains = (one / two, (one - start_up) / (two - start_up), 2 * one / twice)
    cells = (title, f"{one:.2f} s", f"{two:.2f} s", target, *(f"{gain:.2f}" for gain in gains))
    print("|", " | ".join(cells), "|", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        rng, reference, trees = random.Random(1), Path(folder, "one.nwk"), Path(folder, "many.nwk")
        reference.write_text(random_tree(rng, 1000))
        trees.write_text("".join(random_tree(rng, 1000) for _ in range(1000)))
        start_up = min(seconds(["matrix", str(reference)], 1, 1) for _ in range(REPEATS))
        print(
            f"| run | one core | two cores | target | speed-up (target {SPEED_UP}) "
            f"| less {start_up:.2f} s of start-up | two separate runs |\n" + "| --- " * 7 + "|"
        )
        batch = ["batch", str(reference), str(trees), "--rooting=rooted"]
        report("1,000 trees of 1,000 leaves against one, rooted", batch, 1000, "5 s", start_up)
    if not GENE_TREES.exists():
        print("\nThe primate gene trees were skipped: ../shared is absent.")
        return
    matrix = ["matrix", str(GENE_TREES)]
    report("all 89,676 pairs of 424 primate gene trees", matrix, 424, "10 s", start_up)
    report("the same, unrooted", [*matrix, "--rooting=unrooted"], 424, "none", start_up)


if __name__ == "__main__":
    main()
