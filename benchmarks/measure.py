"""Time and peak memory of one job, in a process of its own."""

import resource
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any, NamedTuple, TypeVar

from benchmarks.pairs import Pair

Result = TypeVar("Result")

PHANGORN = """
files <- commandArgs(TRUE)
trees <- lapply(files[1:2], ape::read.tree)
rooted <- files[3] == "rooted"
if (!rooted) trees <- lapply(trees, ape::unroot)
invisible(loadNamespace("phangorn"))
took <- system.time(found <- phangorn::mast(trees[[1]], trees[[2]], tree = FALSE, rooted = rooted))
cat(took[["elapsed"]], length(found))
"""


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    size: int
    shared: int


def in_new_process(job: Callable[..., Result], *arguments: Any) -> Result:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(job, *arguments).result()


def peak_megabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def compared(pair: Pair, **options: Any) -> Measured:
    """The best of three first runs of `compare`, each in a new process, with reading left out.

    A second run in one process would reuse the memory of the first, which flatters small trees.
    """
    return min(in_new_process(_compared, pair, options) for _ in range(3))


def _compared(pair: Pair, options: dict[str, Any]) -> Measured:
    from mastgui import compare, parse_trees, read_trees

    compare(*parse_trees("(a,(b,c));(b,(a,c));", "to load the code"), **options)
    trees = read_trees(pair.first)[0], read_trees(pair.second)[0]
    start = time.perf_counter()
    result = compare(*trees, **options)
    return Measured(time.perf_counter() - start, peak_megabytes(), result.size, result.shared)


def phangorn(pair: Pair, rooting: str) -> tuple[float, int] | None:
    """The seconds and the size of `phangorn::mast`, or None where it is not installed."""
    if not shutil.which("Rscript"):
        return None
    command = ["Rscript", "-e", PHANGORN, str(pair.first), str(pair.second), rooting]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        return None
    seconds, size = done.stdout.split()
    return float(seconds), int(size)


def beside_phangorn(pair: Pair, rooting: str) -> None:
    ours, theirs = compared(pair, rooting=rooting), phangorn(pair, rooting)
    print(f"{pair.name}, {rooting}: {duration(ours.seconds)} for size {ours.size}. ", end="")
    if theirs is None:
        print("phangorn is not installed.\n")
    else:
        print(
            f"phangorn takes {duration(theirs[0])} for size {theirs[1]}, "
            f"{theirs[0] / ours.seconds:,.0f} times as long.\n"
        )


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.1 else f"{seconds:.2f} s"


def header(*titles: str) -> None:
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def pair_row(pair: Pair, found: Measured, *notes: str) -> None:
    agreement = f"{found.size:,} of {found.shared:,}"
    row(pair.name, agreement, duration(found.seconds), *notes, f"{found.megabytes:,.0f} MB")
