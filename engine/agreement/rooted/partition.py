"""Deal the labelled nodes of a restricted tree out to the parts of a centroid path.

A *group* is a side tree of the path or a labelled node on it, named by its top node in the first
tree. Its *members* are the nodes of the second tree that carry one of its labels. One pass finds
the members of all groups, so a side tree's restriction never costs a pass of its own.
"""

import cython

from engine.runtime import prefetching
from engine.runtime.arrays import Buffer, grown, ints
from engine.runtime.records import Int, Long, Record, records
from engine.trees.stack import TreeStack


class Label(Record):
    weight: Long
    copies: Int  # In the second tree.
    path: Int  # The top of the path for which `holder` is valid.
    holder: Int  # A list with one node of each group that has the label.


class Holder(Record):
    """By node of the first tree."""

    group: Int
    following: Int
    # The members of the group that this node names.
    start: Int
    stop: Int


class Partition:
    def __init__(self, first: TreeStack, second: TreeStack) -> None:
        self.first, self.second = first, second
        self.labels, self.holders = records(Label), records(Holder)
        self.members, self.count = ints(16), 0
        self.renamed, self.scratch, self.new_name = ints(16), ints(16), ints(16)

    def load(
        self, parent: Buffer, label: Buffer, parent2: Buffer, label2: Buffer, weights: Buffer
    ) -> int:
        """Load both trees, restricted to the labels of positive weight."""
        self.reserve(max(len(parent), len(parent2)), len(weights))
        self.count = 0
        # A label that one tree lacks still stops its node from matching an unlabelled one.
        self.hide_unshared(label, weights, -2)
        self.first.load(parent, self.renamed, self.scratch)
        if self.first.count > len(self.second.drafts):
            with cython.gil:
                self.first.lend_drafts(self.second)
        self.hide_unshared(label2, weights, -3)
        self.second.load(parent2, self.renamed, self.scratch)
        self.rename(weights)
        self.second.control.poll()
        return 0

    def reserve(self, nodes: int, labels: int) -> int:
        if nodes > len(self.holders):
            with cython.gil:
                self.holders = records(Holder, nodes)
                self.renamed, self.scratch = ints(nodes), ints(nodes)
        if labels > len(self.labels):
            with cython.gil:
                self.labels, self.new_name = records(Label, labels), ints(labels)
        return 0

    def hide_unshared(self, label: Buffer, weights: Buffer, hidden: int) -> None:
        for node in range(len(label)):
            is_hidden = label[node] >= 0 and weights[label[node]] == 0
            self.renamed[node] = hidden if is_hidden else label[node]

    def rename(self, weights: Buffer) -> None:
        """Number the labels in the first tree's order, so that a subtree's lie close in memory."""
        for label in range(len(weights)):
            self.new_name[label] = -1
        count = 0
        for node in range(self.first.count):
            label = self.first.nodes[node].label
            if label >= 0:
                if self.new_name[label] < 0:
                    self.new_name[label] = count
                    self.labels[count].weight = weights[label]
                    self.labels[count].copies, self.labels[count].path = 0, -1
                    count += 1
                self.first.nodes[node].label = self.new_name[label]
        for node in range(self.second.count):
            label = self.second.nodes[node].label
            if label >= 0:
                self.second.nodes[node].label = self.new_name[label]
                self.labels[self.new_name[label]].copies += 1

    def deal(self, top: int, root: int) -> int:
        """List the members, in falling order, of each group of the path that starts at `top`."""
        group = top
        while group < top + self.first.nodes[top].size:
            size = 1 if self.first.nodes[group].top == top else self.first.nodes[group].size
            self.enlist(top, group, group + size)
            self.second.control.poll()
            group += size
        if self.count > len(self.members):
            with cython.gil:
                self.members = grown(self.members, 4 * self.count)
        for node in range(root + self.second.nodes[root].size - 1, root - 1, -1):
            if node - 32 >= root:
                self.prefetch(
                    self.second.nodes[node - 32].label, self.second.nodes[node - 16].label
                )
            label = self.second.nodes[node].label
            if label >= 0 and self.labels[label].path == top:
                if node & 0x3F == 0:
                    self.second.control.poll()
                self.hand_out(node, self.labels[label].holder)
        return 0

    def prefetch(self, later: int, sooner: int) -> None:
        prefetching.prefetch(self.labels[max(0, later)].holder)
        prefetching.prefetch(self.holders[self.labels[max(0, sooner)].holder].group)

    def enlist(self, top: int, group: int, stop: int) -> None:
        """Enter a group under each of its labels, and set room aside for its members."""
        self.holders[group].start = self.holders[group].stop = self.count
        for node in range(group, stop):
            label = self.first.nodes[node].label
            if label < 0:
                continue
            holder = self.labels[label].holder if self.labels[label].path == top else -1
            if holder < group:
                self.holders[node].group, self.holders[node].following = group, holder
                self.labels[label].path, self.labels[label].holder = top, node
                self.count += self.labels[label].copies

    def hand_out(self, member: int, holder: int) -> None:
        while holder >= 0:
            group = self.holders[holder].group
            self.members[self.holders[group].stop] = member
            self.holders[group].stop += 1
            holder = self.holders[holder].following
