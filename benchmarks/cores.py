"""What a second core gains one comparison: `python -m benchmarks.cores [--against CHECKOUT]`.

Another checkout takes its turns between the runs of this one, and must give the same subtrees.
"""

import argparse
import os
import subprocess
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import HERE, Measured, Setting, header, probe, row, whole_command
from benchmarks.pairs import LARGE_PAIRS, generated, note_skipped, real_pairs

Case = tuple[str, int, Callable[[Setting], Measured]]
"""A title, the number of runs, and one run."""
LONG = 10
"""The seconds from which one run says enough."""


def cases() -> Iterator[Case]:
    for shape, leaves, runs in ("random", 10**5, 9), ("random", 10**6, 3), ("repeated", 10**6, 2):
        pair = generated(shape, leaves)
        yield f"{pair.name}, rooted", runs, partial(probe, pair, {"rooting": "rooted"})
    for pair in filter(None, map(real_pairs().get, LARGE_PAIRS)):
        command = partial(whole_command, pair, ("--rooting=unrooted", "--core"))
        yield f"{pair.name}, unrooted, the whole command with `--core`", 3, command
    cherries = partial(probe, generated("cherries", 10**5), {"rooting": "unrooted"})
    yield "50,000 cherries and a ladder, unrooted", 3, cherries


def best_of(
    runs: int, run: Callable[[Setting], Measured], settings: list[Setting]
) -> list[Measured]:
    found: list[list[Measured]] = [[] for _ in settings]
    for _ in range(runs):
        for setting, own in zip(settings, found, strict=True):
            if not own or own[0].seconds < LONG:
                own.append(run(setting))
    if len({each.digest for own in found for each in own}) > 1:
        raise SystemExit(f"The subtrees differ: {found}")
    return [min(own) for own in found]


def commit_of(checkout: Path) -> str:
    command = ["git", "-C", str(checkout), "rev-parse", "--short", "HEAD"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return done.stdout.strip() or checkout.name


def main(against: Path | None) -> None:
    if not hasattr(os, "sched_setaffinity"):
        print("This system cannot keep a process to one core.")
        return
    settings, titles = [HERE._replace(cores=1), HERE._replace(cores=2)], ["one core", "two cores"]
    if against:
        settings.append(Setting(against.resolve(), 2))
        titles += [commit_of(against), "speed-up: one core; two", "share of its memory"]
    header("comparison", *titles)
    for title, runs, run in cases():
        one, two, *other = found = best_of(runs, run, settings)
        cells = [each.cost for each in found]
        for old in other:
            cells.append(f"{old.seconds / one.seconds:.2f}; {old.seconds / two.seconds:.2f}")
            cells.append(f"{two.megabytes / old.megabytes:.2f}")
        row(title, *cells)
    note_skipped()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    main(parser.parse_args().against)
