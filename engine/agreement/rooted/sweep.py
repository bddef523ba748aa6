"""The sweep: raise the values of a restricted tree from the heavy child of `u` to `u` (Lemma 9)."""

import cython

from engine.agreement.rooted.places import Places
from engine.agreement.rooted.search_tree import SearchTrees
from engine.runtime import prefetching
from engine.runtime.arrays import grown, ints
from engine.runtime.control import Control

SHORT_PATH = 24
"""A path of up to this many nodes is quicker to walk than to search."""


class Sweep:
    def __init__(self, control: Control, places: Places, short_path: int = SHORT_PATH) -> None:
        self.control, self.places = control, places
        self.trees, self.cells = self.places.trees, self.places.cells
        self.witnesses = self.places.witnesses
        self.short_path = short_path
        self.search = SearchTrees(places)
        self.search_root = ints(16)  # By path top; 0 for a short path.

    def open(self, root: int) -> int:
        """Start a tree, with every value 0."""
        self.places.open(root)
        self.control.poll()
        stop = root + self.trees.nodes[root].size
        if stop > len(self.search_root):
            self.grow()
        for node in range(root, stop):
            if self.trees.nodes[node].size == 1:
                top = self.trees.nodes[node].top
                is_long = node - top >= self.short_path
                self.search_root[top] = self.search.plant(top, node + 1) if is_long else 0
        return 0

    def grow(self) -> int:
        with cython.gil:
            self.search_root = grown(self.search_root, len(self.trees.nodes))
        return 0

    def close(self, root: int) -> int:
        """Leave `M(u, v)` in every place of the tree."""
        for node in range(root, root + self.trees.nodes[root].size):
            if self.trees.nodes[node].top == node and self.search_root[node]:
                self.search.write_back(self.search_root[node], node)
        return 0

    def run(self, root: int, origin: int, label: int, weight: int) -> int:
        """Take in a path node `u`, whose cells have been found."""
        self.places.begin(origin, label, weight)
        if self.trees.nodes[root].size > 10_000:
            for cell in range(min(12, self.cells.count)):
                self.prefetch(self.cells.cells[cell].node)
        while self.places.cell < self.cells.count:
            if self.places.cell & 0xF == 0:
                self.control.poll()
            if self.places.cell + 12 < self.cells.count:
                self.prefetch(self.cells.cells[self.places.cell + 12].node)
            node = self.cells.cells[self.places.cell].node
            top = self.trees.nodes[node].top
            self.places.red = self.places.red_handle = 0
            if self.search_root[top]:
                self.search.sweep(self.search_root[top], top)
            else:
                self.walk(node, top)
        return 0

    def prefetch(self, node: int) -> None:
        prefetching.prefetch(self.trees.nodes[node].top)
        prefetching.prefetch(self.places.places[node].best_handle)
        if self.places.has_heaps:
            prefetching.prefetch(self.places.side_heaps[node].base)
        prefetching.prefetch(self.search_root[node])

    def walk(self, lowest: int, top: int) -> int:
        """Sweep a short path from its lowest cell, keeping `M(u, v)` itself in each place."""
        below = below_handle = 0
        if self.trees.nodes[lowest].size > 1:
            below = self.places.places[lowest + 1].best
            below_handle = self.places.places[lowest + 1].best_handle
        carried, carried_handle = below, below_handle
        for node in range(lowest, top - 1, -1):
            old = self.places.places[node].best
            old_handle = self.places.places[node].best_handle
            self.places.places[node].best = max(old, carried)
            self.places.places[node].best_handle = carried_handle if carried > old else old_handle
            if self.cells.cells[self.places.cell].node == node:
                self.places.settle(below, below_handle)
            elif self.places.red + self.places.places[node].green > self.places.places[node].best:
                self.cross(node)
            below, below_handle = old, old_handle
            carried = self.places.places[node].best
            carried_handle = self.places.places[node].best_handle
        return 0

    def cross(self, node: int) -> int:
        """Join the red edge to this node's green edge, which takes two unlabelled nodes."""
        if self.places.label == -1 and self.trees.nodes[node].label == -1:
            place = self.places.places[node]
            handle = self.witnesses.join(self.places.red_handle, place.green_handle)
            self.places.places[node].best = self.places.red + place.green
            self.places.places[node].best_handle = handle
        return 0
