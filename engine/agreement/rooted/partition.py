"""Deal the labelled nodes of a restricted tree out to the parts of a centroid path.

A *group* is a node on the path or one of its side trees. A path's groups are numbered in the order
of their nodes in the first tree. The *members* of a group are the nodes of the second tree that
carry one of its labels. One pass finds the members of all groups, so a side tree's restriction
never costs a pass of its own.
"""

import cython

from engine.agreement.rooted.pair import TreePair
from engine.runtime import prefetching
from engine.runtime.arrays import grown, ints
from engine.runtime.records import Int, Record, records, with_room
from engine.trees.stack import TreeStack


class Holder(Record):
    """Heads the list of the groups that have one label."""

    deal: Int  # The deal for which the list is valid.
    group: Int
    following: Int  # Among the `others`, or -1.


class Partition:
    """A stack: the groups of a path lie above those of the unfinished paths that enclose it."""

    def __init__(self, pair: TreePair, second: TreeStack) -> None:
        self.pair, self.second = pair, second
        self.first = self.pair.first
        self.members, self.count = ints(16), 0
        # The members of group g run from `ends[g - 1]` to `ends[g]`.
        self.ends, self.groups = ints(16), 1
        self.deals = self.other_count = 0
        self.drop_holders()

    def drop_holders(self) -> None:
        """Free the scratch memory of a deal."""
        self.holders, self.others = records(Holder), records(Holder)
        self.lowest = self.labels = 0

    def cover(self, start: int, stop: int) -> int:
        """Get ready for the paths among these nodes of the first tree."""
        lowest, highest = len(self.pair.weights), 0
        for node in range(start, stop):
            label = self.first.nodes[node].label
            lowest = min(lowest, label if label >= 0 else lowest)
            highest = max(highest, label)
        self.lowest, self.labels = lowest, highest + 1 - lowest
        # A solver that is used for days must not run out of deals.
        if self.labels >= len(self.holders) or self.deals > 1 << 30:
            with cython.gil:
                self.holders, self.deals = records(Holder, self.labels + 1), 0
        return 0

    def deal(self, top: int, root: int) -> int:
        """List the members, in falling order, of each group of the path that starts at `top`."""
        self.deals += 1
        self.other_count = 0
        node = top
        while node < top + self.first.nodes[top].size:
            size = 1 if self.first.nodes[node].top == top else self.first.nodes[node].size
            self.enlist(node, node + size)
            node += size
        if self.count > len(self.members):
            self.grow()
        for node in range(root + self.second.nodes[root].size - 1, root - 1, -1):
            if node - 24 >= root:
                prefetching.prefetch(self.holders[self.holder_of(node - 24)].deal)
            holder = self.holders[self.holder_of(node)]
            if holder.deal == self.deals:
                if node & 0x3F == 0:
                    self.second.control.poll()
                self.hand_out(node, holder.group, holder.following)
        return 0

    def grow(self) -> int:
        with cython.gil:
            self.others = with_room(Holder, self.others, self.other_count + 1)
            if self.groups == len(self.ends):
                self.ends = grown(self.ends, 0)
            if self.count > len(self.members):
                self.members = grown(self.members, self.count)
        return 0

    def holder_of(self, node: int) -> int:
        """For a node of the second tree. Holder 0 is for no label, or one that is not covered."""
        at = self.second.nodes[node].label - self.lowest
        return at + 1 if 0 <= at < self.labels else 0

    def enlist(self, start: int, stop: int) -> int:
        """Enter a new group under each of its labels, and set room aside for its members."""
        group = self.groups
        if group == len(self.ends):
            self.grow()
        self.groups += 1
        self.ends[group] = self.count
        for node in range(start, stop):
            label = self.first.nodes[node].label
            if label < 0:
                continue
            at = label - self.lowest + 1
            if self.holders[at].deal != self.deals:
                self.holders[at].deal, self.holders[at].following = self.deals, -1
            elif self.holders[at].group != group:
                self.move_to_others(at)
            else:
                continue
            self.holders[at].group = group
            self.count += self.pair.copies[label]
        return self.second.control.poll()

    def move_to_others(self, at: int) -> int:
        if self.other_count == len(self.others):
            self.grow()
        self.others[self.other_count].group = self.holders[at].group
        self.others[self.other_count].following = self.holders[at].following
        self.holders[at].following = self.other_count
        self.other_count += 1
        return 0

    def hand_out(self, member: int, group: int, following: int) -> None:
        while True:
            self.members[self.ends[group]] = member
            self.ends[group] += 1
            if following < 0:
                return
            group, following = self.others[following].group, self.others[following].following
