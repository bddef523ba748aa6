"""The heaviest set of vertices no two of which are joined, by branch and bound on bit sets.

It picks the children of a polytomy. Their graph is a union of cliques, one for each branch of each
tree, and in real trees most of it falls to the two reductions.
"""

from engine.agreement.many import bits
from engine.runtime.arrays import ints
from engine.runtime.clock import Clock


class IndependentSet:
    """Fill `weight` and `near` after `reset`. A vertex is near itself."""

    def __init__(self, most: int, clock: Clock) -> None:
        self.clock = clock
        self.words = 0
        self.weight = ints(most)
        self.near = bits.bit_sets(most, most)
        # A row for each level of the search: what may still join, what has, and the best so far.
        self.live = bits.bit_sets(most + 1, most)
        self.taken = bits.bit_sets(most + 1, most)
        self.found = bits.bit_sets(most + 1, most)
        self.scratch = bits.bit_sets(2, most)

    def reset(self, count: int) -> None:
        self.words = (count >> 6) + 1
        for word in range(self.words):
            self.live[0, word] = 0
        for vertex in range(count):
            self.live[0, vertex >> 6] |= bits.bit(vertex)
            for word in range(self.words):
                self.near[vertex, word] = 0

    def holds(self, vertex: int) -> bool:
        """Whether the set that `search(0, floor)` found has the vertex."""
        return self.found[0, vertex >> 6] & bits.bit(vertex) != 0

    def joined(self, one: int, other: int) -> bool:
        return self.near[one, other >> 6] & bits.bit(other) != 0

    def search(self, level: int, floor: int) -> int:
        """The greatest weight within `live[level]`, or `floor` if that is no less."""
        best, gain = floor, 0
        for word in range(self.words):
            self.taken[level, word] = 0
        while True:
            gain += self.reduce(level)
            if gain + self.cover(level) <= best:
                return best
            vertex = self.busiest(level)
            if vertex < 0:
                for word in range(self.words):
                    self.found[level, word] = self.taken[level, word]
                return gain
            if self.split_off(level, vertex):
                gain += self.search(level + 1, 0)
                for word in range(self.words):
                    self.taken[level, word] |= self.found[level + 1, word]
            else:
                best = gain + self.try_with(level, vertex, best - gain)
                self.live[level, vertex >> 6] &= ~bits.bit(vertex)

    def try_with(self, level: int, vertex: int, floor: int) -> int:
        for word in range(self.words):
            self.live[level + 1, word] = self.live[level, word] & ~self.near[vertex, word]
        weight = self.weight[vertex] + self.search(level + 1, floor - self.weight[vertex])
        if weight > floor:
            for word in range(self.words):
                self.found[level, word] = self.taken[level, word] | self.found[level + 1, word]
            self.found[level, vertex >> 6] |= bits.bit(vertex)
        return weight

    def reduce(self, level: int) -> int:
        """Take each vertex that outweighs its neighbours together. Returns their weight."""
        gain = 0
        vertex = self.next_live(level, -1)
        while vertex >= 0:
            if self.drop_dominated(level, vertex) <= self.weight[vertex]:
                gain += self.weight[vertex]
                self.taken[level, vertex >> 6] |= bits.bit(vertex)
                for word in range(self.words):
                    self.live[level, word] &= ~self.near[vertex, word]
            vertex = self.next_live(level, vertex)
        return gain

    def drop_dominated(self, level: int, vertex: int) -> int:
        """Remove the neighbours that `vertex` could always replace, and weigh the others."""
        rivals = steps = 0
        for word in range(self.words):
            left = self.near[vertex, word] & self.live[level, word]
            while left:
                other = 64 * word + bits.lowest_bit(left)
                left &= left - 1
                steps += 1
                if other == vertex:
                    continue
                if self.weight[other] <= self.weight[vertex] and self.within(level, vertex, other):
                    self.live[level, word] &= ~bits.bit(other)
                else:
                    rivals += self.weight[other]
        self.clock.spend(steps * self.words)
        return rivals

    def within(self, level: int, one: int, other: int) -> bool:
        """Whether all that is near `one` is near `other`."""
        for word in range(self.words):
            if self.near[one, word] & self.live[level, word] & ~self.near[other, word]:
                return False
        return True

    def cover(self, level: int) -> int:
        """An upper bound: cover the vertices with cliques, each of which gives at most one."""
        total = 0
        for word in range(self.words):
            self.scratch[0, word] = self.live[level, word]
        for first in range(self.words):
            while self.scratch[0, first]:
                total += self.strike_clique(first)
        return total

    def strike_clique(self, first: int) -> int:
        heaviest = 0
        for word in range(first, self.words):
            self.scratch[1, word] = self.scratch[0, word]
        for at in range(first, self.words):
            while self.scratch[1, at]:
                vertex = 64 * at + bits.lowest_bit(self.scratch[1, at])
                heaviest = max(heaviest, self.weight[vertex])
                self.scratch[0, at] &= ~bits.bit(vertex)
                for word in range(at, self.words):
                    self.scratch[1, word] &= self.near[vertex, word] & self.scratch[0, word]
        return heaviest

    def busiest(self, level: int) -> int:
        """The live vertex with the most neighbours, or -1 if none is left."""
        best, most = -1, 0
        vertex = self.next_live(level, -1)
        while vertex >= 0:
            degree = 0
            for word in range(self.words):
                left = self.near[vertex, word] & self.live[level, word]
                while left:
                    left &= left - 1
                    degree += 1
            if degree > most:
                best, most = vertex, degree
            vertex = self.next_live(level, vertex)
        return best

    def split_off(self, level: int, vertex: int) -> bool:
        """Move whatever `vertex` cannot reach to the next level. False if it reaches all."""
        for word in range(self.words):
            self.live[level + 1, word] = self.live[level, word] & ~self.near[vertex, word]
            self.scratch[0, word] = self.live[level, word] & self.near[vertex, word]
        at = 0
        while at < self.words:
            if not self.scratch[0, at]:
                at += 1
                continue
            reached = 64 * at + bits.lowest_bit(self.scratch[0, at])
            self.scratch[0, at] &= ~bits.bit(reached)
            for word in range(self.words):
                self.scratch[0, word] |= self.live[level + 1, word] & self.near[reached, word]
                self.live[level + 1, word] &= ~self.near[reached, word]
            at = 0
        for word in range(self.words):
            self.live[level, word] &= ~self.live[level + 1, word]
        return self.next_live(level + 1, -1) >= 0

    def next_live(self, level: int, after: int) -> int:
        word = (after + 1) >> 6
        left = self.live[level, word] & ~(bits.bit(after + 1) - 1)
        while not left:
            word += 1
            if word == self.words:
                return -1
            left = self.live[level, word]
        return 64 * word + bits.lowest_bit(left)
