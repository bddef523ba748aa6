"""Weight-balanced search trees over long centroid paths: the maximum agreement matching problem.

Each position of a path is a leaf, and weighs one plus its side trees. Balancing by that weight
makes the descents of a climb to the root add up to one logarithm, not two (Lemma 9).
`M(u, v)` is the greatest `best` from `v` to the bottom of its path.
"""

import cython

from engine.agreement.rooted.places import Places
from engine.runtime.records import Int, Long, Record, more_records, records


class Span(Record):
    """A run of positions, with the greatest `best` and `green` in it."""

    best: Long
    green: Long  # Of unlabelled positions only, as no crossing can end at a labelled one.
    red: Long  # Applied to this span, but not yet to its halves.
    # A crossing keeps its two handles apart until it is read; most never are.
    best_one: Int
    best_other: Int
    green_handle: Int
    red_handle: Int
    upper: Int  # The upper half, followed by the lower; 0 in a leaf.
    split: Int  # The first position of the lower half.


class SearchTrees:
    def __init__(self, places: Places) -> None:
        self.places = places
        self.trees, self.cells = self.places.trees, self.places.cells
        self.witnesses = self.places.witnesses
        self.spans, self.count = records(Span), 1
        # The greatest old `best` that the sweep has passed.
        self.below = self.below_one = self.below_other = 0

    def plant(self, top: int, stop: int) -> int:
        """Build the search tree of a path, and return its root."""
        root = self.count
        if root + 2 * (stop - top) > len(self.spans):
            with cython.gil:
                self.spans = more_records(Span, self.spans, root + 2 * (stop - top))
        self.count += 1
        self.build(root, top, stop, 0)
        return root

    def build(self, span: int, start: int, stop: int, beyond: int) -> int:
        """`beyond` is the weight of the path below this span."""
        self.spans[span].best = self.spans[span].red = 0
        self.spans[span].best_one = self.spans[span].best_other = self.spans[span].upper = 0
        self.spans[span].green = 0
        if stop - start > 1:
            upper, split = self.count, self.halve(start, stop, beyond)
            self.count += 2
            self.spans[span].upper, self.spans[span].split = upper, split
            self.build(upper, start, split, self.trees.nodes[split].size)
            self.build(upper + 1, split, stop, beyond)
        return self.cells.control.poll()

    def halve(self, start: int, stop: int, beyond: int) -> int:
        # A node's subtree size is the weight of its path from there down.
        half = (self.trees.nodes[start].size + beyond) >> 1
        low, high = start + 1, stop - 1
        while low < high:
            middle = (low + high) >> 1
            if self.trees.nodes[middle].size > half:
                low = middle + 1
            else:
                high = middle
        return low

    def sweep(self, root: int, top: int) -> int:
        """Take the path's cells from the bottom up, and leave `M(u, top)` in its place."""
        self.below = self.below_one = self.below_other = 0
        self.descend(root, top)
        self.places.places[top].best = self.spans[root].best
        self.places.places[top].best_handle = self.handle(root)
        return 0

    def descend(self, span: int, start: int) -> int:
        """Sweep a span that holds the next cell."""
        upper, split = self.spans[span].upper, self.spans[span].split
        if upper == 0:
            return self.settle(span, start)
        self.push_down(span)
        if self.cells.cells[self.places.cell].node >= split:
            self.descend(upper + 1, split)
        else:
            self.pass_over(upper + 1)
        if self.cells.cells[self.places.cell].node >= start:
            self.descend(upper, start)
        else:
            self.pass_over(upper)
        self.pull_up(span)
        return 0

    def settle(self, leaf: int, node: int) -> int:
        self.cells.control.poll()
        if self.below_other:
            self.below_one = self.witnesses.join(self.below_one, self.below_other)
            self.below_other = 0
        # Whatever fails to beat the value below is not worth a record.
        to_beat = max(self.spans[leaf].best, self.below)
        self.places.places[node].best = to_beat
        self.places.settle(self.below, self.below_one)
        self.note_below(leaf)
        place = self.places.places[node]
        if place.best > to_beat:
            self.set_best(leaf, place.best, place.best_handle, 0)
        if self.trees.nodes[node].label == -1:
            self.spans[leaf].green, self.spans[leaf].green_handle = place.green, place.green_handle
        return 0

    def pass_over(self, span: int) -> None:
        """A span without cells can only gain by a red edge crossing one of its green edges."""
        self.note_below(span)
        if self.places.label == -1:
            self.apply_red(span, self.places.red, self.places.red_handle)

    def note_below(self, span: int) -> None:
        if self.spans[span].best > self.below:
            self.below = self.spans[span].best
            self.below_one = self.spans[span].best_one
            self.below_other = self.spans[span].best_other

    def set_best(self, span: int, value: int, one: int, other: int) -> None:
        self.spans[span].best = value
        self.spans[span].best_one, self.spans[span].best_other = one, other

    def apply_red(self, span: int, red: int, handle: int) -> None:
        if red > self.spans[span].red and self.spans[span].green > 0:
            if self.spans[span].upper:
                self.spans[span].red, self.spans[span].red_handle = red, handle
            if red + self.spans[span].green > self.spans[span].best:
                green_handle = self.spans[span].green_handle
                self.set_best(span, red + self.spans[span].green, handle, green_handle)

    def push_down(self, span: int) -> None:
        red, upper = self.spans[span].red, self.spans[span].upper
        if red:
            self.apply_red(upper, red, self.spans[span].red_handle)
            self.apply_red(upper + 1, red, self.spans[span].red_handle)
            self.spans[span].red = 0

    def pull_up(self, span: int) -> None:
        upper = self.spans[span].upper
        half = upper + (self.spans[upper + 1].best >= self.spans[upper].best)
        self.set_best(
            span, self.spans[half].best, self.spans[half].best_one, self.spans[half].best_other
        )
        half = upper + (self.spans[upper + 1].green > self.spans[upper].green)
        self.spans[span].green = self.spans[half].green
        self.spans[span].green_handle = self.spans[half].green_handle

    def handle(self, span: int) -> int:
        joined = self.witnesses.join(self.spans[span].best_one, self.spans[span].best_other)
        self.set_best(span, self.spans[span].best, joined, 0)
        return joined

    def write_back(self, root: int, top: int) -> int:
        """Write `M(u, v)` to every place of the path."""
        self.below = self.below_one = 0
        return self.write_out(root, top)

    def write_out(self, span: int, start: int) -> int:
        upper = self.spans[span].upper
        if upper:
            self.push_down(span)
            self.write_out(upper + 1, self.spans[span].split)
            return self.write_out(upper, start)
        if self.spans[span].best > self.below:
            self.below, self.below_one = self.spans[span].best, self.handle(span)
        self.places.places[start].best = self.below
        self.places.places[start].best_handle = self.below_one
        return 0
