"""Reading and writing: `python -m benchmarks.reading [--quick]`.

Each case runs in a process of its own, on seeded files in a temporary folder. `--quick` leaves out
the 1 GB posterior sample.
"""

import random
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from benchmarks.measure import duration, header, in_new_process, peak_megabytes, row
from benchmarks.shapes import random_newick
from mastgui.formats import read_trees
from mastgui.formats.writing import newick_text

RATE = "[&rate=0.0029201381990576446]"


def write_newick(path: Path, leaves: int, trees: int) -> None:
    rng = random.Random(1)
    names = [f"Genus_species_{number}" for number in range(leaves)]
    distinct = [random_newick(names, rng) for _ in range(min(trees, 20))]
    with open(path, "w") as file:
        file.writelines(distinct[number % len(distinct)] for number in range(trees))


def write_posterior(path: Path, leaves: int, trees: int) -> None:
    tree = random_newick([str(number) for number in range(leaves)], random.Random(1), RATE)
    table = ",\n".join(f"{number} Genus_species_{number}" for number in range(leaves))
    with open(path, "w") as file:
        file.write(f"#NEXUS\nBegin trees;\nTranslate\n{table};\n")
        file.writelines(f"tree STATE_{state} = [&R] {tree}" for state in range(trees))


def read_all(path: Path) -> None:
    for tree in read_trees(path):
        assert tree.node_count


def read_ends(path: Path) -> None:
    trees = read_trees(path)
    assert trees[0].node_count == trees[-1].node_count


def read_annotations(path: Path) -> None:
    assert read_trees(path)[0].annotations["rate"]


def read_and_write(path: Path) -> None:
    assert newick_text(read_trees(path))


Maker = Callable[[Path, int, int], None]
Action = Callable[[Path], None]
CASES: list[tuple[str, Maker, int, int, Action]] = [
    ("Newick, 100,000 leaves", write_newick, 100_000, 1, read_all),
    ("Newick, 1,000,000 leaves", write_newick, 1_000_000, 1, read_all),
    ("Newick, 1,000 trees of 1,000 leaves", write_newick, 1000, 1000, read_all),
    ("Newick, 100,000 trees of 10 leaves", write_newick, 10, 100_000, read_all),
    ("Newick, 100,000 leaves, read and written", write_newick, 100_000, 1, read_and_write),
    ("NEXUS, 100,000 translated leaves", write_posterior, 100_000, 1, read_all),
    ("NEXUS, 100,000 leaves and their annotations", write_posterior, 100_000, 1, read_annotations),
    ("NEXUS, 1,000 trees of 1,000 leaves", write_posterior, 1000, 1000, read_all),
    ("NEXUS, first and last tree of 1 GB", write_posterior, 1000, 9700, read_ends),
]


def measured(action: Action, path: Path) -> tuple[float, float]:
    """Seconds, and the process's peak memory in MB."""
    start = time.perf_counter()
    action(path)
    return time.perf_counter() - start, peak_megabytes()


def main() -> None:
    header("case", "file", "time", "memory")
    cases = CASES[:-1] if "--quick" in sys.argv else CASES
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "trees"
        for name, make, leaves, trees, action in cases:
            in_new_process(make, path, leaves, trees)
            seconds, peak = in_new_process(measured, action, path)
            size = path.stat().st_size / 1e6
            row(name, f"{size:,.0f} MB", duration(seconds), f"{peak:,.0f} MB")


if __name__ == "__main__":
    main()
