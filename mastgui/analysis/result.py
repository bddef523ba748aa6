"""The result of comparing two trees."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, TypeVar

import numpy as np

import engine
from engine.runtime.control import Control
from mastgui.analysis.findings.base import Finding
from mastgui.analysis.findings.chance import Chance
from mastgui.analysis.findings.core import Core
from mastgui.analysis.findings.robinson_foulds import RobinsonFoulds
from mastgui.analysis.notice import Notice
from mastgui.analysis.options import Options
from mastgui.analysis.search.problem import Problem, left_out
from mastgui.analysis.search.sides import ComparedTree
from mastgui.analysis.search.subtree import spanned
from mastgui.analysis.status import Status
from mastgui.common import InputError
from mastgui.common.wording import percentage
from mastgui.phylogeny import Phylogeny

F = TypeVar("F", bound=Finding)


@dataclass(frozen=True, eq=False)
class Comparison:
    """Lists of names follow the first tree's order and spelling, bar `only_second`."""

    first: ComparedTree = field(repr=False)
    second: ComparedTree = field(repr=False)
    options: Options = field(repr=False)
    size: int
    """The taxa in the maximum agreement subtree; when shapes are compared, its nodes."""
    shared: int
    """The most that `size` could be. A repeated name counts as often as both trees have it."""
    rooting: Literal["rooted", "unrooted"]
    rooting_reason: str = field(repr=False)
    exact: bool = True
    """False for the best subtree so far of an unfinished search: `size` is then a lower bound."""
    notices: tuple[Notice, ...] = field(default=(), repr=False)
    renamed: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    """The names that were matched although they differ in case or punctuation."""
    kept: tuple[int, ...] = field(default=(), repr=False)
    """The labels of `options.keep`."""
    findings: tuple[Finding, ...] = field(default=(), repr=False)
    """What has been worked out since, at most one of each type."""

    def finding(self, kind: type[F]) -> F | None:
        return next((each for each in self.findings if isinstance(each, kind)), None)

    def with_finding(self, finding: Finding) -> "Comparison":
        others = (each for each in self.findings if type(each) is not type(finding))
        return replace(self, findings=(*others, finding))

    @property
    def chance(self) -> Chance | None:
        return self.finding(Chance)

    @property
    def sides(self) -> tuple[ComparedTree, ComparedTree]:
        return self.first, self.second

    @property
    def headline(self) -> str:
        if not self.shared:
            return "No shared taxa are left" if self.dropped else "The trees share no taxa"
        lead = "" if self.exact else "At least "
        what = "nodes agree in shape" if self.options.by_shape else "shared taxa agree"
        share = percentage(self.size, self.shared)
        return f"{lead}{self.size:,} of {self.shared:,} {what} ({share})"

    @property
    def contained(self) -> Literal["first", "second", "both"] | None:
        """Which tree lies wholly inside the other, if either does."""
        if not self.shared or self.size < self.shared:
            return None
        first, second = (np.count_nonzero(side.label >= 0) == self.size for side in self.sides)
        if first and second:
            return "both"
        return "first" if first else "second" if second else None

    @cached_property
    def agreement(self) -> tuple[str, ...]:
        return self.first.names(self.first.nodes(Status.AGREES))

    @cached_property
    def conflicting(self) -> tuple[str, ...]:
        """The shared taxa that this subtree leaves out."""
        if self.options.by_shape:
            return self.first.names(self.first.nodes(Status.CONFLICTS))
        matched = self.first.nodes(Status.AGREES)
        return self.first.names(left_out(self.first.label, self.second.label, matched))

    @cached_property
    def only_first(self) -> tuple[str, ...]:
        return self.first.names(self.first.nodes(Status.UNSHARED))

    @cached_property
    def only_second(self) -> tuple[str, ...]:
        return self.second.names(self.second.nodes(Status.UNSHARED))

    @cached_property
    def dropped(self) -> tuple[str, ...]:
        """From either tree, each spelling once."""
        names = [side.names(side.nodes(Status.DROPPED)) for side in self.sides]
        return tuple(dict.fromkeys(names[0] + names[1]))

    @cached_property
    def core(self) -> tuple[str, ...] | None:
        """The taxa in every maximum agreement subtree, each once. None unless asked for."""
        if (core := self.finding(Core)) is None:
            return None
        nodes = np.flatnonzero(core.nodes[0]).astype(np.int32)
        if len(self.first.label):
            nodes = np.sort(nodes[np.unique(self.first.label[nodes], return_index=True)[1]])
        return self.first.names(nodes)

    @cached_property
    def robinson_foulds(self) -> int | None:
        """On the shared leaves, rooted or not as the comparison is. None if names repeat."""
        return (self.finding(RobinsonFoulds) or RobinsonFoulds.work_out(self, Control())).distance

    @property
    def problem(self) -> Problem:
        first, second = (engine.LabelledTree(side.tree.parent, side.label) for side in self.sides)
        return Problem(first, second, self.rooting == "unrooted")

    def subtree(self, side: int = 0) -> Phylogeny:
        """The agreement subtree, with the names and branch lengths of side 0 or 1."""
        if side not in (0, 1):
            raise InputError(f"The side must be 0 or 1, not {side!r}.")
        if not self.size:
            raise InputError("There is no agreement subtree: the trees share no taxa.")
        compared = self.sides[side]
        return spanned(compared.tree, compared.status == Status.AGREES, self.rooting == "rooted")

    def dendropy_subtree(self, side: int = 0) -> Any:
        """`subtree` as a `dendropy.Tree`."""
        from mastgui.formats.dendropy_trees import to_dendropy

        return to_dendropy(self.subtree(side))
