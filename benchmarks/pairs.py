"""The files that the benchmarks use: seeded pairs, and real ones where ../shared has them."""

import csv
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

from benchmarks.shapes import newick_pair

CHECKOUT = Path(__file__).resolve().parents[1]
SHARED = CHECKOUT.parent / "shared"
GENERATED = CHECKOUT / "build" / "shapes"

SHAPES = {
    "random": "Independent random binary trees",
    "similar": "One random binary tree, with 5% of the names shuffled in the second",
    "ladders": "Two ladders in independent orders",
    "mixed": "A ladder and a random binary tree",
    "polytomy": "As `similar`, with half of the inner branches collapsed in each",
    "wide": "Two-level trees with about √n children a node",
    "star": "One node with every leaf, and a random binary tree",
    "repeated": "As `random`, with each name on four leaves",
}
"""Those that can have a million leaves. `uniform` reaches the limit on equal names at 5,000."""
LARGE_PAIRS = {"otus-54k-ml-vs-nj": 54_327, "sarscov2-364k-polytomies": 364_427}


class Pair(NamedTuple):
    name: str
    first: Path
    second: Path


def generated(shape: str, leaves: int) -> Pair:
    """The pair of seed 1, kept under build/ because a million leaves take a while to write."""
    first, second = (GENERATED / f"{shape}-{leaves}.{side}.nwk" for side in "ab")
    if not second.exists():
        # Elsewhere, since a measured process inherits the peak memory of the one that starts it.
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            pool.submit(_write, shape, leaves, first, second).result()
    return Pair(f"`{shape}`, {leaves:,} leaves", first, second)


def _write(shape: str, leaves: int, *paths: Path) -> None:
    for path, text in zip(paths, newick_pair(shape, leaves), strict=True):
        path.parent.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(".part")
        unfinished.write_text(text)
        unfinished.replace(path)


@cache
def real_pairs() -> dict[str, Pair]:
    """Empty without ../shared. `note_skipped` says so."""
    folder = SHARED / "data" / "pairs"
    if not folder.is_dir():
        return {}
    with open(folder / "expected.tsv", encoding="utf-8") as table:
        return {
            row["name"]: Pair(row["name"], folder / row["first"], folder / row["second"])
            for row in csv.DictReader(table, delimiter="\t")
        }


def note_skipped() -> None:
    if not real_pairs():
        print("\nThe real pairs were skipped: ../shared is absent.")
