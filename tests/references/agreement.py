"""Slow, plainly right answers about agreement subtrees. Trees have `parent` and `label` arrays."""

from functools import cache
from itertools import combinations

import numpy as np
from scipy.optimize import linear_sum_assignment

from engine import LabelledTree
from engine.trees import reroot
from tests.references.trees import children_of, common_ancestor


def weight_of(label, weights):
    return 0 if label < 0 else 1 if weights is None else int(weights[label])


def table_weight(first, second, weights=None):
    """Equation (1) of the paper, at every pair of nodes."""
    below, below2 = children_of(first.parent), children_of(second.parent)
    table = np.zeros((len(below), len(below2)), np.int64)
    for u in reversed(range(len(below))):
        for v in reversed(range(len(below2))):
            options = [0, *table[below[u], v], *table[u, below2[v]]]
            if first.label[u] == second.label[v]:
                graph = table[np.ix_(below[u], below2[v])]
                matching = graph[linear_sum_assignment(graph, maximize=True)].sum()
                options.append(matching + weight_of(first.label[u], weights))
            table[u, v] = max(options)
    return int(table[0, 0])


def subtree_shapes(tree, weights):
    """Every label-preserving homeomorphic subtree, in a canonical form, with its weight."""
    ancestor = cache(lambda one, other: common_ancestor(tree.parent, one, other))
    labelled = np.flatnonzero(tree.label >= 0).tolist()
    shapes = {}
    for size in range(1, len(labelled) + 1):
        for nodes in combinations(labelled, size):
            if all(tree.label[ancestor(*two)] < 0 or ancestor(*two) in nodes
                   for two in combinations(nodes, 2)):  # fmt: skip
                shape = spanned(tree.parent, {node: int(tree.label[node]) for node in nodes})
                shapes[shape] = sum(weight_of(tree.label[node], weights) for node in nodes)
    return shapes


def spanned(parent, names):
    """The tree that the named nodes span, as nested text that ignores the order of children."""
    parts = [[] for _ in parent]
    for node in reversed(range(len(parent))):
        if node in names or len(parts[node]) > 1:
            parts[node] = [f"({','.join(sorted(parts[node]))}){names.get(node, '')}"]
        if node:
            parts[parent[node]] += parts[node]
    return "".join(parts[0])


def exhaustive_weight(first, second, weights=None):
    """From the definition: the heaviest tree that is a subtree of both."""
    shapes, shapes2 = subtree_shapes(first, weights), subtree_shapes(second, weights)
    return max((shapes[shape] for shape in shapes.keys() & shapes2.keys()), default=0)


def clades(parent, nodes, known, label=None):
    """A number for the rooted tree that `nodes` span, each node standing for its position.

    `known` numbers the shapes met so far. With `label`, a labelled common ancestor that is not
    among `nodes` fails. It takes about linear time, so it serves for big trees too.
    """
    position = {node: at for at, node in enumerate(nodes)}
    parts = [[] for _ in parent]
    for node in reversed(range(len(parent))):
        if node in position or len(parts[node]) > 1:
            assert label is None or node in position or label[node] < 0
            shape = (position.get(node), *sorted(parts[node]))
            parts[node] = [known.setdefault(shape, len(known))]
        if node:
            parts[parent[node]] += parts[node]
    return parts[0]


def hung_from(parent, leaf):
    """The tree rooted at a leaf: its parents in a new top-down order, and each node's number."""
    neighbours = children_of(parent)
    for node in range(1, len(parent)):
        neighbours[node].append(parent[node])
    order, number, new_parent = [leaf], {leaf: 0}, [-1]
    for node in order:
        for other in neighbours[node]:
            if other not in number:
                number[other] = len(order)
                order.append(other)
                new_parent.append(number[node])
    return new_parent, number


def spans_agree(parent, nodes, parent2, nodes2, rooted=True):
    """Whether the two lists of nodes span the same tree, the i-th standing for the i-th."""
    known, found = {}, []
    for above, chosen in (parent, nodes), (parent2, nodes2):
        above, chosen = np.asarray(above).tolist(), np.asarray(chosen).tolist()
        if len(set(chosen)) < len(chosen):
            return False
        if chosen and not rooted:
            above, number = hung_from(above, chosen[0])
            chosen = [number[node] for node in chosen]
        found.append(clades(above, chosen, known))
    return found[0] == found[1]


def check_agreement(first, second, agreement, weights=None, rooted=True):
    """Assert that the matched nodes are an agreement subtree of the stated weight."""
    labels = first.label[agreement.first]
    assert (labels >= 0).all()
    assert (labels == second.label[agreement.second]).all()
    assert agreement.weight == sum(weight_of(label, weights) for label in labels.tolist())
    assert spans_agree(first.parent, agreement.first, second.parent, agreement.second, rooted)
    for tree, nodes in (first, agreement.first), (second, agreement.second):
        clades(tree.parent.tolist(), nodes.tolist(), {}, tree.label)


def rooted_at_leaf(tree, leaf):
    parent, origin, _ = reroot(tree.parent, leaf, True)
    return LabelledTree(parent, np.where(origin >= 0, tree.label[origin], -1))


def unrooted_weight(first, second, weights=None, rooted_weight=table_weight):
    """The best rooted agreement, with the trees rooted at two equal leaves in every way."""
    return max(
        (
            rooted_weight(rooted_at_leaf(first, leaf), rooted_at_leaf(second, twin), weights)
            for leaf in np.flatnonzero(first.label >= 0)
            for twin in np.flatnonzero(second.label == first.label[leaf])
        ),
        default=0,
    )


def exhaustive_unrooted_weight(first, second, weights=None):
    """From the definition: try every way to pair leaves of equal labels."""

    def best(nodes, twins, leaves):
        if not spans_agree(first.parent, nodes, second.parent, twins, rooted=False):
            return 0
        found = sum(weight_of(first.label[node], weights) for node in nodes)
        for at, leaf in enumerate(leaves):
            for twin in np.flatnonzero(second.label == first.label[leaf]):
                found = max(found, best([*nodes, leaf], [*twins, twin], leaves[at + 1 :]))
        return found

    return best([], [], np.flatnonzero(first.label >= 0))
