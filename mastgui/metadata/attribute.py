"""One column of a table, or one key of the annotations, by the nodes of both trees."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from engine.runtime.arrays import FloatArray, IntArray
from mastgui.metadata.values import Kind, read_values


@dataclass(frozen=True, eq=False)
class Attribute:
    name: str
    kind: Kind
    values: tuple[str, ...]
    """The distinct texts that the trees' taxa have, the commonest first."""
    counts: tuple[int, ...] = field(repr=False)
    """How many taxa have each. One that both trees have counts once."""
    codes: tuple[IntArray, IntArray] = field(repr=False)
    """For each side and each node of its `ComparedTree.tree`, a place in `values`, or -1."""
    amounts: FloatArray = field(repr=False)
    """Each value as a number, or NaN. A date is a year with a fraction."""
    colours: Mapping[str, str] = field(repr=False)
    """Those that the table gives, as `#rrggbb` by value. Such a column is one of categories."""
    notices: tuple[str, ...] = ()

    def text(self, side: int, node: int) -> str:
        code = self.codes[side][node]
        return self.values[code] if code >= 0 else ""

    def numbers(self, side: int) -> FloatArray:
        """By node, with NaN for none."""
        return np.append(self.amounts, np.nan)[self.codes[side]]


def attribute(
    name: str,
    texts: Sequence[str],
    codes: Sequence[IntArray],
    labels: Sequence[IntArray],
    colours: Mapping[str, str],
) -> Attribute:
    """From `codes` into `texts`, some of which no taxon has. Equal `labels` are one taxon."""
    code, label = np.concatenate(codes).astype(np.int64), np.concatenate(labels).astype(np.int64)
    known = code >= 0
    held = np.unique(label[known] * len(texts) + code[known]) % max(len(texts), 1)
    counts = np.bincount(held, minlength=len(texts)).tolist()
    order = sorted(np.flatnonzero(counts).tolist(), key=lambda at: (-counts[at], texts[at]))
    rank = np.full(len(texts) + 1, -1, np.int32)
    rank[order] = np.arange(len(order))
    values = tuple(texts[at] for at in order)
    own = {value: colours[value] for value in values if value in colours}
    reading = read_values(values)
    return Attribute(
        name,
        "category" if own else reading.kind,
        values,
        tuple(counts[at] for at in order),
        (rank[codes[0]], rank[codes[1]]),
        np.array(reading.numbers, float),
        own,
        (f"In the column {name}, {reading.remark}.",) if reading.remark else (),
    )
