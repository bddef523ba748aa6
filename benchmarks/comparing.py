"""`compare` on every shape and on the real pairs, rooted and unrooted, and beside phangorn."""

import shutil
import subprocess

from benchmarks.measure import compared, duration, header, row, whole_command
from benchmarks.pairs import SHAPES, Pair, generated, note_skipped, real_pairs

PHANGORN = """
files <- commandArgs(TRUE)
trees <- lapply(files[1:2], ape::read.tree)
rooted <- files[3] == "rooted"
if (!rooted) trees <- lapply(trees, ape::unroot)
invisible(loadNamespace("phangorn"))
took <- system.time(found <- phangorn::mast(trees[[1]], trees[[2]], tree = FALSE, rooted = rooted))
cat(took[["elapsed"]], length(found))
"""


def shapes() -> None:
    header(
        "shape", "the two trees", "rooted, 100,000 leaves", "rooted, 1,000,000", "unrooted, 100,000"
    )
    for shape, words in SHAPES.items():
        small, large = (generated(shape, leaves) for leaves in (10**5, 10**6))
        costs = [compared(small, rooting="rooted").cost, compared(large, 1, rooting="rooted").cost]
        if shape == "ladders":
            unrooted = compared(generated(shape, 10_000), rooting="unrooted").cost
            costs.append(f"{unrooted} (10,000 leaves)")
        else:
            costs.append(compared(small, rooting="unrooted").cost)
        row(f"`{shape}`", words, *costs)
    uniform = compared(generated("uniform", 2_000), rooting="rooted").cost
    row(
        "`uniform`", "As `random`, with one name on every leaf", f"{uniform} (2,000 leaves)", "", ""
    )


def real() -> None:
    header("real pair", "shared taxa", "rooted: size; cost", "unrooted: size; cost")
    for pair in real_pairs().values():
        both = [compared(pair, rooting=rooting) for rooting in ("rooted", "unrooted")]
        row(pair.name, f"{both[0].shared:,}", *(f"{each.size:,}; {each.cost}" for each in both))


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


def beside_phangorn() -> None:
    header("pair", "mastgui: size; time", "phangorn: size; time", "ratio")
    for leaves, rooting in (2_000, "rooted"), (200, "unrooted"):
        pair = generated("random", leaves)
        ours, cells = compared(pair, rooting=rooting), ["not installed", ""]
        if theirs := phangorn(pair, rooting):
            cells = [f"{theirs[1]}; {duration(theirs[0])}", f"{theirs[0] / ours.seconds:,.0f}"]
        row(f"{pair.name}, {rooting}", f"{ours.size}; {duration(ours.seconds)}", *cells)


def main() -> None:
    shapes()
    if real_pairs():
        print()
        real()
    print()
    beside_phangorn()
    pair = real_pairs().get("pythons-ml-vs-beast") or generated("similar", 33)
    seconds = min(whole_command(pair).seconds for _ in range(5))
    print(f"\nA whole `mastgui compare` of {pair.name}, launch to exit: {duration(seconds)}.")
    note_skipped()


if __name__ == "__main__":
    main()
