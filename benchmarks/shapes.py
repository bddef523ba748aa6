"""Seeded pairs of trees of a named shape, as Newick without branch lengths."""

import math
import random
from collections.abc import Callable, Iterable

MOVED = 0.05
COLLAPSED = 0.5
COPIES = 4

Builder = Callable[[list[str], random.Random], str]


def clade(children: Iterable[str]) -> str:
    return f"({','.join(children)})"


def take_any(items: list[str], rng: random.Random) -> str:
    place = rng.randrange(len(items))
    items[place], items[-1] = items[-1], items[place]
    return items.pop()


def binary(
    names: list[str], rng: random.Random, loses_branch: Callable[[], bool] = lambda: False
) -> str:
    """Join two clades at random until one is left. One that loses its branch joins as its parts."""
    forest = list(names)
    while len(forest) > 2:
        children = f"{take_any(forest, rng)},{take_any(forest, rng)}"
        forest.append(children if loses_branch() else f"({children})")
    return clade(forest)


def ladder(names: list[str], rng: random.Random) -> str:
    lowest, *rungs = rng.sample(names, len(names))
    return "(" * len(rungs) + lowest + "".join(f",{name})" for name in rungs)


def two_levels(names: list[str], rng: random.Random) -> str:
    order, clades = rng.sample(names, len(names)), math.isqrt(len(names))
    return clade(clade(order[start::clades]) for start in range(clades))


def star(names: list[str], _rng: random.Random) -> str:
    return clade(names)


def cherries(names: list[str], _rng: random.Random) -> str:
    return clade(clade(names[at : at + 2]) for at in range(0, len(names), 2))


def related(names: list[str], rng: random.Random, collapsed: float) -> tuple[str, str]:
    """The same joins twice. Some names change places, and each tree loses its own branches."""
    moved, places = list(names), rng.sample(range(len(names)), round(MOVED * len(names)))
    for place, source in zip(places, sorted(places), strict=True):
        moved[place] = names[source]
    joins = rng.getrandbits(64)

    def tree(leaves: list[str]) -> str:
        return binary(leaves, random.Random(joins), lambda: rng.random() < collapsed)

    return tree(names), tree(moved)


RELATED = {"similar": 0.0, "polytomy": COLLAPSED}
INDEPENDENT: dict[str, tuple[Builder, Builder]] = {
    "random": (binary, binary),
    "ladders": (ladder, ladder),
    "mixed": (ladder, binary),
    "wide": (two_levels, two_levels),
    "star": (star, binary),
    "cherries": (cherries, ladder),
    "repeated": (binary, binary),
    "uniform": (binary, binary),
}


def newick_pair(shape: str, leaves: int, seed: int = 1) -> tuple[str, str]:
    """Names are t0, t1 and so on."""
    rng, copies = random.Random(seed), {"repeated": COPIES, "uniform": leaves}.get(shape, 1)
    names = [f"t{leaf // copies}" for leaf in range(leaves)]
    if shape in RELATED:
        first, second = related(names, rng, RELATED[shape])
    else:
        first, second = (build(names, rng) for build in INDEPENDENT[shape])
    return f"{first};\n", f"{second};\n"


def random_newick(names: list[str], rng: random.Random, note: str = "") -> str:
    """A random binary tree with a length of 17 digits on every branch."""
    forest = list(names)

    def branch() -> str:
        return f"{take_any(forest, rng)}:{note}{rng.random()}"

    while len(forest) > 1:
        forest.append(f"({branch()},{branch()})")
    return forest[0] + ";\n"
