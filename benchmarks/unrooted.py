"""`compare` on unrooted trees: every shape, the real pairs, and phangorn."""

from benchmarks.measure import beside_phangorn, compared, header, pair_row
from benchmarks.pairs import SHAPES, Pair, generated, note_skipped, real_pairs


def main() -> None:
    beside_phangorn(generated("random", 400), "unrooted")
    pairs = [generated(shape, 10_000 if shape == "ladders" else 100_000) for shape in SHAPES]
    star, ladder = (generated(shape, 100_000).first for shape in ("star", "ladders"))
    pairs.append(Pair("a star and a ladder, 100,000 leaves", star, ladder))
    header("pair", "agree", "time", "memory")
    for pair in *pairs, *real_pairs().values():
        pair_row(pair, compared(pair, rooting="unrooted"))
    note_skipped()


if __name__ == "__main__":
    main()
