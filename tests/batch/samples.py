"""Seeded Newick texts with the troubles of real gene trees."""

import random
import time

from mastgui import parse_trees

SPECIES = "((((a,b),c),d),(e,f));"
# Only x moves, and far enough that no other taxon ties with it.
ROGUE_REFERENCE = "(((((a,x),b),c),d),((e,f),g));"
ROGUE_GENES = [
    "(((((a,x),b),c),d),((e,f),g));",
    "((((a,b),c),d),(((e,x),f),g));",
    "((((a,b),c),d),((e,f),(g,x)));",
    "((((a,b),c),d),((e,f),g));",
]
MANY_TO_MANY = [("sp_4", "sp_6"), ("sp_4", "sp_7"), ("sp_5", "sp_7")]
# Only x wanders. The last tree is the strict consensus of the others.
PARSIMONY = [
    "(o,((((a,x),b),c),(d,(e,f))));",
    "(o,(((a,b),c),(d,((e,x),f))));",
    "(o,(((a,b),(c,x)),(d,(e,f))));",
    "(o,(a,b,c,d,e,f,x));",
]


def newick(rng, names, widths=(2, 2, 2, 3)):
    forest = [f"{name}:{rng.random():.2f}" for name in names]
    while len(forest) > 1:
        width = min(rng.choice(widths), len(forest))
        joined = ",".join(forest.pop(rng.randrange(len(forest))) for _ in range(width))
        forest.append(f"({joined}){rng.randint(2, 100)}:{rng.random():.2f}")
    return forest[0] + ";"


def binary_trees(count, leaves, seed=1):
    rng, names = random.Random(seed), [f"t{leaf}" for leaf in range(leaves)]
    return "\n".join(newick(rng, names, (2,)) for _ in range(count)) + "\n"


def gene_trees(rng, count, taxa=8):
    """Some lack taxa, repeat them or spell them otherwise; several have the same ones."""
    lines = []
    for _ in range(count):
        names = [f"sp_{taxon}" for taxon in range(taxa)]
        trouble = rng.choice(["none", "none", "missing", "repeats", "spelling"])
        if trouble == "missing":
            names = rng.sample(names, rng.randint(3, taxa))
        elif trouble == "repeats":
            names += rng.choices(names, k=2)
        elif trouble == "spelling":
            names[1:3] = ["'sp 1'", "SP-2"]
        lines.append(newick(rng, names))
    return parse_trees("\n".join(lines), "genes")


def endless(control):
    """A task that only cancelling ends."""
    while True:
        control.check()
        time.sleep(0.001)


def some_options(rng):
    choices = [
        {"rooting": rng.choice(["rooted", "unrooted"])},
        rng.choice([{"outgroup": ["sp_0"]}, {"midpoint": True}]),
        rng.choice([{"min_support": 50}, {"min_length": 0.3}]),
        {"drop": ["sp_3"]},
        {"keep": ["sp_4", "sp 1", "sp_5"]},
        {"exact_names": True},
        {"links": rng.choice([[("sp_6", "sp_7"), ("SP-2", "sp_0")], MANY_TO_MANY])},
    ]
    choices.append(rng.choice([{"polytomies": "soft"}, {"clade": ["sp_4", "sp_5"]}]))
    choices.append({"name_pattern": rng.choice(["auto", r"(\d)$"])})
    options = {key: value for each in choices if rng.random() < 0.3 for key, value in each.items()}
    if (
        rng.random() < 0.2
        and not options.keys() & {"keep", "polytomies"}
        and options.get("rooting") != "unrooted"
    ):
        options["labels"] = rng.choice(["all", "shape"])
    return options
