"""`compare` on rooted trees: every shape at two sizes, the real pairs, and phangorn."""

import subprocess
import sys
import time

from benchmarks.measure import beside_phangorn, compared, duration, header, pair_row, row
from benchmarks.pairs import SHAPES, generated, real_pairs, skipped

SLOWER_SHAPES = ("wide", "star", "repeated")


def shapes() -> None:
    header("shape", "100,000 leaves", "target", "memory", "1,000,000 leaves", "memory", "growth")
    for shape in SHAPES:
        small, large = (compared(generated(shape, 10**power), rooting="rooted") for power in (5, 6))
        row(
            f"`{shape}`",
            duration(small.seconds),
            "1.5 s" if shape in SLOWER_SHAPES else "0.5 s",
            f"{small.megabytes:,.0f} MB",
            duration(large.seconds),
            f"{large.megabytes:,.0f} MB",
            f"{large.seconds / small.seconds:.1f} and {large.megabytes / small.megabytes:.1f}",
        )
    print(
        "\nThe targets at 1,000,000 leaves are 8 s and 1,500 MB, and a growth from 100,000 leaves"
        " of at most 16 in time and 12 in memory.\n"
    )


def others() -> None:
    header("pair", "agree", "time", "target", "memory")
    uniform = generated("uniform", 2_000)
    pair_row(uniform, compared(uniform, rooting="rooted"), "2 s")
    for pair in real_pairs().values():
        found = compared(pair, rooting="rooted")
        pair_row(pair, found, "3 s" if found.shared > 300_000 else "")


def small_command() -> None:
    pair = real_pairs()["pythons-ml-vs-beast"]
    times = []
    for _ in range(5):
        start = time.perf_counter()
        command = [sys.executable, "-m", "mastgui", "compare", str(pair.first), str(pair.second)]
        subprocess.run(command, capture_output=True, check=True)
        times.append(time.perf_counter() - start)
    print(f"\nA whole `mastgui compare` of {pair.name}: {duration(min(times))} (target 0.4 s).")


def main() -> None:
    if not skipped():
        beside_phangorn(generated("random", 2_000), "rooted", 1_000)
        shapes()
        others()
        small_command()


if __name__ == "__main__":
    main()
