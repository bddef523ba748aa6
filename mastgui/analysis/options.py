"""Everything that can change the result of a comparison."""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import chain
from numbers import Integral, Real
from typing import Any, Literal, get_args

from mastgui.errors import InputError

Rooting = Literal["auto", "rooted", "unrooted"]
Labels = Literal["leaves", "all", "shape"]


@dataclass(frozen=True)
class Options:
    rooting: Rooting = "auto"
    labels: Labels = "leaves"
    outgroup: tuple[str, ...] = ()
    """Reroot both trees on the branch above these taxa."""
    midpoint: bool = False
    root_first: int | None = None
    """Reroot the first tree on the branch above this node, numbered as the tree was read."""
    root_second: int | None = None
    min_support: float | None = None
    """Collapse inner branches with less support. Up to 1 it is a share, above that a percentage."""
    min_length: float | None = None
    """Collapse inner branches of at most this length."""
    keep: tuple[str, ...] = ()
    drop: tuple[str, ...] = ()
    exact_names: bool = False
    links: tuple[tuple[str, str], ...] = ()
    """The rows of a name table: the two names of a row count as one taxon."""

    def __post_init__(self) -> None:
        # Scripts pass lists, arrays, dictionaries and lone names. Tuples keep the options hashable.
        for option in ("outgroup", "keep", "drop"):
            object.__setattr__(self, option, _several(getattr(self, option)))
        object.__setattr__(self, "links", _rows(self.links))

    def check(self) -> None:
        """Raise `InputError` for a value, or a mix of values, that no pair of trees can use."""
        _check_choice("rooting", self.rooting, get_args(Rooting))
        _check_choice("labels", self.labels, get_args(Labels))
        _check_amount("minimum support", self.min_support)
        _check_amount("minimum length", self.min_length)
        if (self.min_support or 0) > 100:
            raise InputError("The minimum support is a share up to 1, or a percentage up to 100.")
        if not all(isinstance(name, str) for name in self.outgroup + self.keep + self.drop):
            raise InputError("The taxa of an outgroup, or to keep or drop, must be given by name.")
        for node in (self.root_first, self.root_second):
            if node is not None and not isinstance(node, Integral):
                raise InputError(f"A root is chosen by the number of a node, not by {node!r}.")
        self._check_mix()

    def _check_mix(self) -> None:
        if self.outgroup and self.midpoint:
            raise InputError("Root either on an outgroup or at the midpoint, not both.")
        if self.rooting == "unrooted" and self.labels != "leaves":
            what = "Named inner nodes" if self.labels == "all" else "Shapes"
            raise InputError(f"{what} can be compared only as rooted trees, not as unrooted ones.")
        if self.keep and self.labels == "shape":
            raise InputError("Taxa cannot be kept when shapes are compared: names play no part.")


def _several(value: Any) -> tuple[Any, ...]:
    if type(value) is tuple:
        return value
    if isinstance(value, Iterable) and not isinstance(value, str):
        return tuple(value)
    return () if value is None or value == "" else (value,)


def _rows(table: Any) -> tuple[tuple[Any, ...], ...]:
    if isinstance(table, str | os.PathLike):
        from mastgui.formats import read_name_table

        return read_name_table(table)
    if isinstance(table, Mapping):
        table = [(name, other) for name, others in table.items() for other in _several(others)]
    rows = tuple(map(_several, _several(table)))
    kinds = set(map(type, chain.from_iterable(rows)))
    if set(map(len, rows)) - {2} or not all(issubclass(kind, str) for kind in kinds):
        raise InputError("Each row of a name table must hold two names.")
    return rows


def _check_choice(option: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"The {option} must be one of {', '.join(choices)}, not {value!r}.")


def _check_amount(option: str, value: object) -> None:
    if value is not None and not (isinstance(value, Real) and 0 <= float(value) < math.inf):
        raise InputError(f"The {option} must be a number from 0 up, not {value!r}.")
