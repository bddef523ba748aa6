"""Rooted searches find the core of a large unrooted pair. Here they are made to on small ones."""

import random
from collections import Counter

import numpy as np

from engine import Control, LabelledTree
from mastgui.analysis.search import ties
from mastgui.analysis.search.anchors import can_anchor, rooted_at_split
from mastgui.analysis.search.keeping import solve_keeping
from mastgui.analysis.search.problem import Problem
from tests.references.pairs import unrooted_pair


def by_definition(problem, kept, labels, size):
    """A taxon is in the core if the best subtree without it is smaller."""
    core = set(kept)
    for label in set(labels) - core:
        first = problem.first
        without = LabelledTree(first.parent, np.where(first.label == label, -1, first.label))
        found = solve_keeping(problem._replace(first=without), kept, Control())
        if found is None or found.weight < size:
            core.add(label)
    return core


def test_the_core_is_as_defined_from_a_kept_taxon_a_split_or_any_taxon(monkeypatch):
    monkeypatch.setattr(ties, "ANCHORED_FROM", 0)
    rng, ways = random.Random(1), Counter()
    for _ in range(400):
        problem = Problem(*unrooted_pair(rng, 24), unrooted=True)
        shared = np.flatnonzero(problem.room()).tolist()
        if not (shared and can_anchor(problem)):
            continue
        kept = rng.sample(shared, min(len(shared), rng.choice([0, 0, 1, 2])))
        found = solve_keeping(problem, kept, Control())
        core = ties.Ties(problem, kept, found.first, Control()).in_all()
        labels = problem.first.label[found.first].tolist()
        assert set(np.flatnonzero(core)) == by_definition(problem, kept, labels, found.weight)
        at_split = rooted_at_split(problem, problem.room() > 0, found.weight)
        ways["kept" if kept else "split" if at_split else "taxon"] += 1
    assert len(ways) == 3 and min(ways.values()) > 20
