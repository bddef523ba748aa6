"""A name table, as the groups of names that count as one taxon."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property, lru_cache

from mastgui.analysis.names.keys import keyed, name_key
from mastgui.common.chunks import paced

Rows = tuple[tuple[str, str], ...]
Keys = Sequence[str]


class NameTable:
    """Either column may hold the names of either tree, or of both.

    But where one name stands in both columns, as when hosts and parasites are both numbered from
    1, it means one thing on the left and another on the right. Each tree then has its own column.
    """

    def __init__(self, rows: Rows) -> None:
        left, right = (keyed([row[at] for row in rows], name_key) for at in (0, 1))
        self.rows = list(dict.fromkeys(zip(left, right, strict=True)))
        links = [(one, other) for one, other in self.rows if one != other]
        self.sided = not {one for one, _ in links}.isdisjoint(other for _, other in links)
        # No key holds a space, so these marks cannot clash with a name.
        marks = ("left ", "right ") if self.sided else ("", "")
        self._edges = [(marks[0] + one, marks[1] + other) for one, other in self.rows]
        self._group = _components(self._edges)
        self._columns = [self._group, self._group]
        if self.sided:
            self._columns = [
                {key: self._group[mark + key] for key in paced(keys)}
                for mark, keys in zip(marks, (left, right), strict=True)
            ]

    def applied(self, first: Keys, second: Keys) -> tuple[Keys, Keys]:
        """The keys of two trees, made equal where the table links them."""
        left, right = self._columns
        if self.sided and _hits(first, right) + _hits(second, left) > (
            _hits(first, left) + _hits(second, right)
        ):
            left, right = right, left
        return _mapped(first, left), _mapped(second, right)

    def synonyms(self, key: str) -> set[str]:
        """Every key that is linked to `key`."""
        groups = [column[key] for column in self._columns if key in column]
        return set().union(*(self._members[group] for group in groups))

    @cached_property
    def _members(self) -> dict[str, set[str]]:
        members: dict[str, set[str]] = {}
        for column in self._columns:
            for key, group in column.items():
                members.setdefault(group, set()).add(key)
        return members

    def tangled(self) -> int:
        """How many groups join names that no row links, as a-x, a-y and b-y join b and x."""
        edges = [(one, other) for one, other in self._edges if one != other]
        rows = Counter(self._group[one] for one, _ in edges)
        lefts = Counter(self._group[one] for one in {one for one, _ in edges})
        rights = Counter(self._group[other] for other in {other for _, other in edges})
        return sum(count < lefts[group] * rights[group] for group, count in rows.items())


@lru_cache(maxsize=2)
def name_table_of(rows: Rows) -> NameTable:
    return NameTable(rows)


def _components(edges: list[tuple[str, str]]) -> dict[str, str]:
    """For each end of an edge, one member of its connected component."""
    leader: dict[str, str] = {}

    def find(key: str) -> str:
        while leader.setdefault(key, key) != key:
            leader[key] = leader[leader[key]]
            key = leader[key]
        return key

    for one, other in edges:
        leader[find(one)] = find(other)
    return {key: find(key) for key in leader}


def _hits(keys: Keys, column: dict[str, str]) -> int:
    return sum(map(column.__contains__, paced(keys)))


def _mapped(keys: Keys, column: dict[str, str]) -> Keys:
    return tuple(map(column.get, paced(keys), keys))
