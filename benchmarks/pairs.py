"""The trees that the benchmarks use: seeded ones, and real data from ../shared."""

import csv
import random
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

CHECKOUT = Path(__file__).resolve().parents[1]
SHARED = CHECKOUT.parent / "shared"
GENERATED = CHECKOUT / "build" / "pairs"

SHAPES = ("random", "similar", "ladders", "mixed", "polytomy", "wide", "star", "repeated")


class Pair(NamedTuple):
    name: str
    first: Path
    second: Path


def skipped() -> bool:
    if not SHARED.is_dir():
        print("Skipped: ../shared is absent.")
    return not SHARED.is_dir()


def generated(shape: str, leaves: int) -> Pair:
    """The pair of seed 1, kept under build/ because a million leaves take a while to write."""
    first, second = (GENERATED / f"{shape}-{leaves}.{side}.nwk" for side in "ab")
    if not second.exists():
        GENERATED.mkdir(parents=True, exist_ok=True)
        script = SHARED / "tools" / "make_pair.py"
        subprocess.run([sys.executable, script, shape, str(leaves), "1", first, second], check=True)
    return Pair(f"`{shape}`, {leaves:,} leaves", first, second)


def random_newick(names: list[str], rng: random.Random, note: str = "") -> str:
    """A random binary tree with a length of 17 digits on every branch."""
    forest = list(names)

    def branch() -> str:
        pick = rng.randrange(len(forest))
        forest[pick], forest[-1] = forest[-1], forest[pick]
        return f"{forest.pop()}:{note}{rng.random()}"

    while len(forest) > 1:
        forest.append(f"({branch()},{branch()})")
    return forest[0] + ";\n"


def real_pairs() -> dict[str, Pair]:
    folder = SHARED / "data" / "pairs"
    with open(folder / "expected.tsv", encoding="utf-8") as table:
        return {
            row["name"]: Pair(row["name"], folder / row["first"], folder / row["second"])
            for row in csv.DictReader(table, delimiter="\t")
        }
