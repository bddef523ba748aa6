"""`compare`, which the window, the command line and scripts all call."""

import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import engine
from engine.control import Control
from mastgui.analysis.chance import DEFAULT_SEED, check_chance, with_chance
from mastgui.analysis.comparison import Comparison
from mastgui.analysis.core import with_core
from mastgui.analysis.inputs import Chosen, TreeSource, choose_trees
from mastgui.analysis.interrupts import run_interruptibly
from mastgui.analysis.notices import input_notices, result_notices
from mastgui.analysis.options import Options
from mastgui.analysis.pairing import Pairing
from mastgui.analysis.prepared import PreparedTree
from mastgui.analysis.rooting import is_unrooted, rooting_reason
from mastgui.analysis.sides import compared_trees
from mastgui.analysis.taxa import Taxa
from mastgui.analysis.wording import titles

# A comparison of fewer nodes ends before anyone reaches for Ctrl+C.
QUICK_NODES = 10_000


def compare(
    first: TreeSource,
    second: TreeSource | None = None,
    options: Options | None = None,
    *,
    core: bool = False,
    permutations: int = 0,
    seed: int = DEFAULT_SEED,
    control: Control | None = None,
    on_bound: Callable[[Comparison], None] | None = None,
    **option_fields: Any,
) -> Comparison:
    """Find a maximum agreement subtree of two trees. The same input gives the same one.

    A tree is a `Phylogeny`, a `TreeFile`, a path or a `dendropy.Tree`. A file stands for its first
    tree, and a file given alone for its first two. Any field of `Options` can be a keyword.

    `core` also finds the taxa that are in every maximum agreement subtree, and `permutations`
    tests the size against that many shuffles of the names. During a long unrooted search,
    `on_bound` gets each better subtree so far, with `exact` false.
    """
    options = replace(options, **option_fields) if options else Options(**option_fields)
    options.check()
    if permutations:
        check_chance(permutations, seed)
    chosen = choose_trees(first, second, control or Control())

    def job(control: Control) -> Comparison:
        result = _compare(chosen, options, control, on_bound)
        if core:
            result = with_core(result, control)
        return with_chance(result, permutations, seed, control) if permutations else result

    quick = chosen.first.node_count + chosen.second.node_count < QUICK_NODES and not permutations
    if control is None and not quick and threading.current_thread() is threading.main_thread():
        return run_interruptibly(job)
    return job(control or Control())


def _compare(
    chosen: Chosen,
    options: Options,
    control: Control,
    on_bound: Callable[[Comparison], None] | None,
) -> Comparison:
    control.begin("Matching names")
    names = titles(chosen.first, chosen.second)
    first = PreparedTree(chosen.first, options, options.root_first, names[0], control)
    second = PreparedTree(chosen.second, options, options.root_second, names[1], control)
    for tree in (first, second):
        tree.form(is_unrooted(first, second), control)
    pairing = Pairing(first, second, Taxa(first, second, control))
    control.check()
    notices = (*input_notices(pairing), *chosen.notices)

    def report(agreement: engine.Agreement) -> None:
        if on_bound:
            on_bound(_result(pairing, agreement, notices, exact=False))

    control.begin("Comparing")
    agreement = pairing.solve(control, report if on_bound else None)
    control.check()
    return _result(pairing, agreement, notices, exact=True)


def _result(
    pairing: Pairing, agreement: engine.Agreement, notices: tuple[str, ...], exact: bool
) -> Comparison:
    first, second = pairing.trees
    comparison = Comparison(
        *compared_trees(pairing, agreement),
        options=pairing.options,
        size=len(agreement.first),
        shared=pairing.shared,
        rooting="unrooted" if pairing.problem.unrooted else "rooted",
        rooting_reason=rooting_reason(first, second),
        exact=exact,
        notices=notices,
        renamed=tuple(pairing.taxa.renamed),
        kept=pairing.taxa.kept,
    )
    later = tuple(result_notices(comparison, (first.title, second.title)))
    return replace(comparison, notices=notices + later) if later else comparison
