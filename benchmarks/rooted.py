"""`compare` on rooted trees: every shape at two sizes, the real pairs, and phangorn."""

import subprocess
import sys
import time

from benchmarks.measure import beside_phangorn, compared, duration, header, pair_row, row
from benchmarks.pairs import SHAPES, Pair, generated, note_skipped, real_pairs


def shapes() -> None:
    header("shape", "100,000 leaves", "memory", "1,000,000 leaves", "memory", "growth")
    for shape in SHAPES:
        small, large = (compared(generated(shape, 10**power), rooting="rooted") for power in (5, 6))
        row(
            f"`{shape}`",
            duration(small.seconds),
            f"{small.megabytes:,.0f} MB",
            duration(large.seconds),
            f"{large.megabytes:,.0f} MB",
            f"{large.seconds / small.seconds:.1f} and {large.megabytes / small.megabytes:.1f}",
        )


def others() -> None:
    header("pair", "agree", "time", "memory")
    for pair in generated("uniform", 2_000), *real_pairs().values():
        pair_row(pair, compared(pair, rooting="rooted"))


def whole_command(pair: Pair) -> None:
    times = []
    for _ in range(5):
        start = time.perf_counter()
        command = [sys.executable, "-m", "mastgui", "compare", str(pair.first), str(pair.second)]
        subprocess.run(command, capture_output=True, check=True)
        times.append(time.perf_counter() - start)
    print(f"\nA whole `mastgui compare` of {pair.name}: {duration(min(times))}.")


def main() -> None:
    beside_phangorn(generated("random", 2_000), "rooted")
    shapes()
    print()
    others()
    whole_command(real_pairs().get("pythons-ml-vs-beast") or generated("similar", 33))
    note_skipped()


if __name__ == "__main__":
    main()
