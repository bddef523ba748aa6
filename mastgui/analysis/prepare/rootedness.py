"""Whether a pair is compared as rooted trees, and why."""

from mastgui.analysis.prepare.tree import PreparedTree, basal_branches
from mastgui.common.wording import counted


def is_unrooted(first: PreparedTree, second: PreparedTree) -> bool:
    options = first.options
    if options.needs_root or options.rooting != "auto":
        return options.rooting == "unrooted"
    return not (first.rooted and second.rooted)


def rooting_reason(first: PreparedTree, second: PreparedTree) -> str:
    options = first.options
    if options.rooting == "unrooted":
        return "Compared as unrooted trees, as asked."
    if is_unrooted(first, second):
        unrooted = [tree for tree in (first, second) if not tree.rooted]
        return f"Compared as unrooted trees, because {_evidence(unrooted)}."
    roots = _evidence([tree for tree in (first, second) if tree.rooted_how])
    roots = roots or "each tree is rooted as written"
    if options.rooting == "rooted":
        return f"Compared as rooted trees, as asked; {roots}."
    if options.needs_root:
        what = "named inner nodes" if options.inner_taxa else "shapes"
        return f"Compared as rooted trees, because {what} need a root; {roots}."
    return f"Compared as rooted trees, because {_evidence([first, second])}."


def _evidence(trees: list[PreparedTree]) -> str:
    facts = [_fact(tree) for tree in trees]
    if len(facts) == 2 and facts[0] == facts[1]:
        return f"each tree {facts[0]}"
    return " and ".join(f"{tree.title} {fact}" for tree, fact in zip(trees, facts, strict=True))


def _fact(tree: PreparedTree) -> str:
    if tree.rooted_how:
        return f"was rooted {tree.rooted_how}"
    if tree.source.rooted is not None:
        return f"is marked as {'rooted' if tree.source.rooted else 'unrooted'}"
    branches = counted(basal_branches(tree.source), "branch", "branches")
    return f"has {branches} at its base"
