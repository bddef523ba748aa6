"""Everything that the user has chosen: the two trees, the options and the view."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from mastgui.analysis.options import Options
from mastgui.batch.tree_set import TreeSet
from mastgui.figure.view import Clade, View
from mastgui.phylogeny import Phylogeny

SIDES = ("left", "right")
ROOT_FIELDS = ("root_first", "root_second")


@dataclass(frozen=True)
class TreeChoice:
    """The tree on one side, and what it was chosen from."""

    tree: Phylogeny
    trees: TreeSet | None = None
    """All the trees of the file or folder, if there are several. They are parsed on demand."""
    index: int = 0
    paths: tuple[Path, ...] = ()
    notices: tuple[str, ...] = ()
    displaced: "TreeChoice | None" = None
    """The reference that stood on this side before a pair of the many trees was opened."""

    @property
    def count(self) -> int:
        return len(self.trees) if self.trees else 1


class Question(NamedTuple):
    """All that a comparison depends on."""

    first: Phylogeny
    second: Phylogeny
    options: Options


@dataclass(frozen=True)
class State:
    sources: tuple[TreeChoice | None, TreeChoice | None] = (None, None)
    options: Options = field(default_factory=Options)
    view: View = field(default_factory=View)
    burn_in: float = 0
    """The share of each file's trees that the many-trees panel skips."""

    @property
    def question(self) -> Question | None:
        first, second = self.sources
        if first is None or second is None:
            return None
        return Question(first.tree, second.tree, self.options)

    @property
    def many_side(self) -> int:
        """The side whose trees are ranked against the other: the one that has more."""
        left, right = self.sources
        if left is None or right is None:
            return int(left is None)
        if left.trees is right.trees:
            return int(right.displaced is None)
        return int(right.count >= left.count)

    @property
    def reference(self) -> TreeChoice | None:
        """What the many trees are ranked against, even while two of them are on screen."""
        many, other = self.sources[self.many_side], self.sources[1 - self.many_side]
        return other.displaced or other if many and other and many.trees is other.trees else other

    def with_ranked(self, source: TreeChoice) -> "State":
        """One of the many trees, facing the reference."""
        side, reference = self.many_side, self.reference
        assert reference is not None
        return self.with_source(1 - side, reference).with_source(side, source)

    def with_pair(self, first: TreeChoice, second: TreeChoice) -> "State":
        """Two of the many trees."""
        pair, side = [first, second], 1 - self.many_side
        pair[side] = replace(pair[side], displaced=self.reference)
        return self.with_source(0, pair[0]).with_source(1, pair[1])

    def with_options(self, **fields: Any) -> "State":
        return replace(self, options=replace(self.options, **fields))

    def with_view(self, **fields: Any) -> "State":
        return replace(self, view=replace(self.view, **fields))

    def with_source(self, side: int, source: TreeChoice) -> "State":
        """Node numbers mean nothing in another tree, so the choices that use them go."""
        old = self.sources[side]
        sources = (self.sources[0], source) if side else (source, self.sources[1])
        if old is not None and old.tree is source.tree:
            return replace(self, sources=sources)
        return (
            replace(self, sources=sources)
            .with_options(**{ROOT_FIELDS[side]: None})
            .with_view(
                folded=frozenset(clade for clade in self.view.folded if clade[0] != side),
                rotated=frozenset(clade for clade in self.view.rotated if clade[0] != side),
            )
        )

    def emptied(self) -> "State":
        """A fresh start, with the look of the picture kept."""
        return State(view=self.view).with_view(
            folded=frozenset(), rotated=frozenset(), subtree_only=False, hide_unshared=False
        )

    def swapped(self) -> "State":
        options, view = self.options, self.view
        return (
            replace(self, sources=(self.sources[1], self.sources[0]))
            .with_options(root_first=options.root_second, root_second=options.root_first)
            .with_view(folded=_mirrored(view.folded), rotated=_mirrored(view.rotated))
        )

    def rooted_on(self, *, outgroup: tuple[str, ...] = (), midpoint: bool = False) -> "State":
        """One way of rooting replaces any other. With no argument, the files' roots return."""
        return self.with_options(
            outgroup=outgroup, midpoint=midpoint, root_first=None, root_second=None
        )

    def rooted_on_branch(self, side: int, node: int) -> "State":
        return self.with_options(outgroup=(), midpoint=False, **{ROOT_FIELDS[side]: node})

    def keeping(self, names: tuple[str, ...]) -> "State":
        freed = self.releasing(names)
        return freed.with_options(keep=(*freed.options.keep, *names))

    def dropping(self, names: tuple[str, ...]) -> "State":
        freed = self.releasing(names)
        return freed.with_options(drop=(*freed.options.drop, *names))

    def releasing(self, names: tuple[str, ...]) -> "State":
        """The taxa are neither kept nor dropped any more."""
        gone = set(names)
        return self.with_options(
            keep=tuple(name for name in self.options.keep if name not in gone),
            drop=tuple(name for name in self.options.drop if name not in gone),
        )


def _mirrored(clades: frozenset[Clade]) -> frozenset[Clade]:
    return frozenset((1 - side, node) for side, node in clades)
