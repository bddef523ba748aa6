"""Everything that can change the result of a comparison.

An option is declared here alone. Its flag, check, caption, methods sentence and saved form follow.
"""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import partial
from typing import Any, Literal, TypedDict, TypeVar, get_args

from mastgui.analysis import option_kinds as kinds
from mastgui.analysis.option_kinds import Declaration
from mastgui.common import InputError
from mastgui.common.wording import counted, names_or_count, some_names

T = TypeVar("T")
Rooting = Literal["auto", "rooted", "unrooted"]
Labels = Literal["leaves", "all", "shape"]

_ROOTS = ("outgroup", "midpoint", "root_first", "root_second")
_NAMES_LISTED = 10


def _option(default: T, kind: kinds.Kind, title: str, **words: Any) -> T:
    return field(default=default, metadata={"declaration": Declaration(kind, title, **words)})


def _chosen_root(ordinal: str) -> int | None:
    return _option(
        None,
        kinds.NODE,
        "root",
        caption=lambda _: "rooted on a chosen branch",
        method=lambda _: f"The {ordinal} tree was rerooted on a chosen branch.",
    )


def _rooted(where: str, options: "Options") -> str:
    """A root chosen by node overrides an outgroup or the midpoint in its tree."""
    free = [options.root_first is None, options.root_second is None]
    subject = "Each tree" if all(free) else "The first tree" if free[0] else "The second tree"
    return f"{subject} was rooted {where}." if any(free) else ""


def _threshold(support: float) -> str:
    return f"{support:g}{'%' if support > 1 else ''}"


@dataclass(frozen=True)
class Options:
    rooting: Rooting = _option(
        "auto",
        kinds.one_of(get_args(Rooting)),
        "rooting",
        flag="--rooting",
        group="roots",
        help="compare as rooted or unrooted trees; auto, the default, is rooted only if both are",
        caption=lambda o: f"always {o.rooting}",
        method=lambda o: f"The trees were taken as {o.rooting} whatever their files state.",
    )
    labels: Labels = _option(
        "leaves",
        kinds.one_of(get_args(Labels)),
        "labels",
        flag="--labels",
        group="taxa",
        help="compare the names of leaves (the default), all names, or the shapes without names",
        caption=lambda o: "shape only" if o.by_shape else "inner names compared",
        method=lambda o: (
            "They were compared by shape alone."
            if o.by_shape
            else "Named inner nodes counted as taxa."
        ),
    )
    outgroup: tuple[str, ...] = _option(
        (),
        kinds.CLADE,
        "outgroup",
        flag="--outgroup",
        metavar="NAME[,NAME...]",
        group="roots",
        help=r"root both trees on these taxa (write a comma inside a name as \,)",
        replaces=_ROOTS,
        caption=lambda o: f"outgroup {names_or_count(o.outgroup)}",
        method=lambda o: _rooted(f"on the outgroup {some_names(o.outgroup, _NAMES_LISTED)}", o),
    )
    midpoint: bool = _option(
        False,
        kinds.SWITCH,
        "midpoint option",
        flag="--midpoint",
        group="roots",
        help="root both trees at their midpoints",
        replaces=_ROOTS,
        caption=lambda _: "midpoint roots",
        method=partial(_rooted, "at its midpoint"),
    )
    root_first: int | None = _chosen_root("first")
    """Reroot the first tree on the branch above this node, numbered as the tree was read."""
    root_second: int | None = _chosen_root("second")
    min_support: float | None = _option(
        None,
        kinds.SUPPORT,
        "minimum support",
        flag="--min-support",
        metavar="S",
        group="weak branches",
        help="collapse inner branches with less support; 0.7, 70 and 70% mean the same",
        caption=lambda o: f"support below {o.min_support:g} collapsed",
        method=lambda o: (
            f"Inner branches with support below {_threshold(o.min_support)} were collapsed."
        ),
    )
    min_length: float | None = _option(
        None,
        kinds.AMOUNT,
        "minimum length",
        flag="--min-length",
        metavar="L",
        group="weak branches",
        help="collapse inner branches of at most this length",
        caption=lambda o: f"length up to {o.min_length:g} collapsed",
        method=lambda o: (
            f"Inner branches with a length of at most {o.min_length:g} were collapsed."
        ),
    )
    keep: tuple[str, ...] = _option(
        (),
        kinds.NAMES,
        "taxa to keep",
        flag="--keep",
        metavar="NAME",
        group="taxa",
        help="the subtree must hold this taxon; repeatable",
        caption=lambda o: f"keeping {names_or_count(o.keep)}",
        method=lambda o: f"The subtree was required to hold {some_names(o.keep, _NAMES_LISTED)}.",
    )
    drop: tuple[str, ...] = _option(
        (),
        kinds.NAMES,
        "taxa to drop",
        flag="--drop",
        metavar="NAME",
        group="taxa",
        help="leave this taxon out; repeatable",
        caption=lambda o: f"dropping {names_or_count(o.drop)}",
        method=lambda o: f"We excluded {some_names(o.drop, _NAMES_LISTED)}.",
    )
    exact_names: bool = _option(
        False,
        kinds.SWITCH,
        "exact names option",
        flag="--exact-names",
        group="taxa",
        help="do not pair names that differ in case or punctuation",
        caption=lambda _: "exact names",
        method=lambda _: "Names had to match in case and punctuation.",
    )
    links: tuple[tuple[str, str], ...] = _option(
        (),
        kinds.TABLE,
        "name table",
        flag="--names",
        metavar="TABLE",
        group="taxa",
        help="a CSV or TSV file whose rows each link two names",
        caption=lambda o: f"name table of {counted(len(o.links), 'row')}",
        method=lambda _: "Names were linked across the trees through a name table.",
    )

    def __post_init__(self) -> None:
        for name, declared in DECLARED.items():
            object.__setattr__(self, name, declared.kind.normalised(getattr(self, name)))

    @property
    def by_shape(self) -> bool:
        """Whether names play no part."""
        return self.labels == "shape"

    @property
    def inner_taxa(self) -> bool:
        """Whether named inner nodes count as taxa."""
        return self.labels == "all"

    @property
    def needs_root(self) -> bool:
        return self.by_shape or self.inner_taxa

    @property
    def collapses(self) -> bool:
        return self.min_support is not None or self.min_length is not None

    def in_use(self) -> list[Declaration]:
        """The options that are not at their defaults."""
        return [each for name, each in DECLARED.items() if _is_set(name, getattr(self, name))]

    def changed(self, changes: Mapping[str, Any]) -> "Options":
        """With these values, which displace the earlier options that they rule out."""
        displaced = {name: DEFAULTS[name] for key in changes for name in DECLARED[key].replaces}
        return replace(self, **(displaced | dict(changes)))

    def check(self) -> None:
        """Raise `InputError` for a value, or a mix of values, that no pair of trees can use."""
        for name, declared in DECLARED.items():
            kinds.check_value(declared.title, declared.kind, getattr(self, name))
        if self.outgroup and self.midpoint:
            raise InputError("Root either on an outgroup or at the midpoint, not both.")
        if self.rooting == "unrooted" and self.needs_root:
            what = "Shapes" if self.by_shape else "Named inner nodes"
            raise InputError(f"{what} can be compared only as rooted trees, not as unrooted ones.")
        if self.keep and self.by_shape:
            raise InputError("Taxa cannot be kept when shapes are compared: names play no part.")


DECLARED: dict[str, Declaration] = {
    each.name: each.metadata["declaration"] for each in fields(Options)
}
DEFAULTS: dict[str, Any] = {each.name: each.default for each in fields(Options)}


def _is_set(name: str, value: Any) -> bool:
    return bool(value) if DECLARED[name].kind is kinds.SWITCH else value != DEFAULTS[name]


class OptionKeywords(TypedDict, total=False):
    """The fields of `Options` as scripts may give them."""

    rooting: Rooting
    labels: Labels
    outgroup: str | Iterable[str]
    midpoint: bool
    root_first: int | None
    root_second: int | None
    min_support: float | None
    min_length: float | None
    keep: str | Iterable[str]
    drop: str | Iterable[str]
    exact_names: bool
    links: Iterable[tuple[str, str]] | Mapping[str, str | Iterable[str]] | str | os.PathLike[str]


def checked_options(options: Options | None, keywords: Mapping[str, Any]) -> Options:
    """What a script asked for: the keywords win."""
    options = replace(options, **keywords) if options else Options(**keywords)
    options.check()
    return options
