"""Trees as sets of clades, and what pruning, rooting and collapsing do to those sets.

Leaves are numbers, so that names may repeat. Nothing here uses the code under test.
"""

from typing import NamedTuple


class Unsettled(Exception):
    """The documentation allows more than one answer."""


class Branch(NamedTuple):
    length: float | None = None
    support: float | None = None
    span: float = 0.0
    """The length as the midpoint counts it: negative and missing ones are 0."""

    def joined(self, other):
        lengths = [each.length for each in (self, other) if each.length is not None]
        supports = [each.support for each in (self, other) if each.support is not None]
        length = sum(lengths) if lengths else None
        return Branch(length, max(supports, default=None), self.span + other.span)


class SplitTree(NamedTuple):
    leaves: frozenset
    branches: dict
    """By the leaves below. With no root, each branch is there twice: once for each side."""
    rooted: bool = True

    def restricted(self, leaves):
        leaves = frozenset(leaves)
        parts = ((side & leaves, branch) for side, branch in self.branches.items())
        return SplitTree(leaves, _joined(leaves, parts), self.rooted)

    def unrooted(self):
        if not self.rooted:
            return self
        others = [(self.leaves - side, branch) for side, branch in self.branches.items()]
        return SplitTree(
            self.leaves, _joined(self.leaves, [*self.branches.items(), *others]), False
        )

    def rooted_between(self, groups):
        """An unrooted tree with a root whose children have these groups of leaves."""
        below = {s: b for s, b in self.branches.items() if any(s <= group for group in groups)}
        return SplitTree(self.leaves, below)

    def without(self, sides):
        return self._replace(branches={s: b for s, b in self.branches.items() if s not in sides})

    def inner(self):
        most = len(self.leaves) - (1 if self.rooted else 2)
        return {side: branch for side, branch in self.branches.items() if 2 <= len(side) <= most}

    def supports(self):
        return {side: branch.support for side, branch in self.inner().items()}


def _joined(leaves, parts):
    branches = {}
    for side, branch in parts:
        if side and side != leaves:
            branches[side] = branches.get(side, Branch()).joined(branch)
    return branches


def from_nodes(parent, lengths, supports, leaf_of):
    """`leaf_of` gives a number to the nodes that count as leaves. NaN is a missing value."""
    below = [set() for _ in parent]
    for node, leaf in leaf_of.items():
        while node >= 0:
            below[node].add(leaf)
            node = parent[node]
    parts = []
    for side, *values in zip(below, lengths, supports, strict=True):
        length, support = (value if value == value else None for value in values)
        parts.append((frozenset(side), Branch(length, support, max(length or 0, 0))))
    leaves = frozenset(leaf_of.values())
    return SplitTree(leaves, _joined(leaves, parts))


def forks(tree):
    """Each inner node of an unrooted tree, as the groups of leaves that meet at it."""
    found = set()
    for side in tree.branches:
        within = [other for other in tree.branches if other < side]
        if children := [one for one in within if not any(one < other for other in within)]:
            found.add(frozenset([*children, tree.leaves - side]))
    return found


def outgroup_root(tree, outgroup):
    if outgroup not in tree.branches:
        for groups in forks(tree):
            if all(group <= outgroup or not group & outgroup for group in groups):
                return groups
    holding = [side for side in tree.branches if outgroup <= side]
    fewest = min(map(len, holding))
    side = _only([side for side in holding if len(side) == fewest])
    return side, tree.leaves - side


def midpoint_root(tree):
    def reach(side):
        """From the side's end of its branch to its farthest leaf."""
        return max(
            sum(
                branch.span
                for part, branch in tree.branches.items()
                if leaf in part and part < side
            )
            for leaf in side
        )

    return _only(
        {
            frozenset([side, tree.leaves - side])
            for side, branch in tree.branches.items()
            if abs(reach(side) - reach(tree.leaves - side)) < branch.span - 1e-9
        }
    )


def _only(choices):
    if len(choices) != 1:
        raise Unsettled
    return next(iter(choices))
