"""`compare` on unrooted trees: every shape, the real pairs, and phangorn."""

from benchmarks.measure import beside_phangorn, compared, header, pair_row
from benchmarks.pairs import SHAPES, Pair, generated, real_pairs, skipped


def main() -> None:
    if skipped():
        return
    beside_phangorn(generated("random", 400), "unrooted", 10_000)
    header("pair", "agree", "time", "target", "memory")
    for shape in SHAPES:
        pair = generated(shape, 10_000 if shape == "ladders" else 100_000)
        target = "5 s" if shape in ("random", "ladders") else ""
        pair_row(pair, compared(pair, rooting="unrooted"), target)
    star, ladder = (generated(shape, 100_000).first for shape in ("star", "ladders"))
    pair = Pair("a star and a ladder, 100,000 leaves", star, ladder)
    pair_row(pair, compared(pair, rooting="unrooted"), "")
    for pair in real_pairs().values():
        found = compared(pair, rooting="unrooted")
        target = "3 s" if found.shared <= 20_000 else "5 s" if found.shared < 100_000 else ""
        pair_row(pair, found, target)


if __name__ == "__main__":
    main()
