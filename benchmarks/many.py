"""`mastgui matrix` and `mastgui batch` on one core and on two, timed as whole processes."""

import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

GENE_TREES = Path(__file__).resolve().parents[2] / "shared/data/files/astral-genetrees-primates.tre"
REPEATS = 3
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


def report(title: str, arguments: list[str], rows: int, target: float | None) -> None:
    runs = [[seconds(arguments, rows, jobs) for jobs in (1, 2)] for _ in range(REPEATS)]
    one, two = map(min, zip(*runs, strict=True))
    limit, gain = (f"{target:g} s", SPEED_UP) if target else ("none", "none")
    print(
        f"| {title} | {one:.2f} s | {two:.2f} s | {limit} | {one / two:.2f} | {gain} |", flush=True
    )


def main() -> None:
    print("| run | one core | two cores | target | speed-up | target |")
    print("| --- | --- | --- | --- | --- | --- |")
    if GENE_TREES.exists():
        matrix = ["matrix", str(GENE_TREES)]
        report("all 89,676 pairs of 424 primate gene trees", matrix, 424, 10)
        report("the same, unrooted", [*matrix, "--rooting=unrooted"], 424, None)
    else:
        print("| all pairs of the primate gene trees: skipped, ../shared is absent | | | | | |")
    with tempfile.TemporaryDirectory() as folder:
        rng, reference, trees = random.Random(1), Path(folder, "one.nwk"), Path(folder, "many.nwk")
        reference.write_text(random_tree(rng, 1000))
        trees.write_text("".join(random_tree(rng, 1000) for _ in range(1000)))
        batch = ["batch", str(reference), str(trees), "--rooting=rooted"]
        report("1,000 random trees of 1,000 leaves against one, rooted", batch, 1000, 5)


if __name__ == "__main__":
    main()
