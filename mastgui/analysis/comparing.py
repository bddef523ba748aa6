"""`compare`, which the window, the command line and scripts all call."""

import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Unpack

import engine
from engine.runtime.control import Control
from mastgui.analysis.diagnostics import input_notices, result_notices
from mastgui.analysis.findings.chance import DEFAULT_SEED, Chance, check_chance
from mastgui.analysis.findings.core import Core
from mastgui.analysis.inputs import Chosen, TreeSource, choose_trees
from mastgui.analysis.names.index import NameIndex
from mastgui.analysis.notice import Notice, as_notice
from mastgui.analysis.option_kinds import SWITCH, check_value
from mastgui.analysis.options import OptionKeywords, Options, checked_options
from mastgui.analysis.prepare.rootedness import rooting_reason
from mastgui.analysis.prepare.tree import PreparedTree
from mastgui.analysis.result import Comparison
from mastgui.analysis.search.pairing import Pairing
from mastgui.analysis.search.sides import compared_trees
from mastgui.common.interrupts import run_interruptibly
from mastgui.common.wording import titles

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
    **option_fields: Unpack[OptionKeywords],
) -> Comparison:
    """Find a maximum agreement subtree of two trees. The same input gives the same one.

    A tree is a `Phylogeny`, a `TreeFile`, a path or a `dendropy.Tree`. A file stands for its first
    tree, and a file given alone for its first two. Any field of `Options` can be a keyword.

    `core` also finds the taxa that are in every maximum agreement subtree, and `permutations`
    tests the size against that many shuffles of the names. During a long unrooted search,
    `on_bound` gets each better subtree so far, with `exact` false.
    """
    options = checked_options(options, option_fields)
    check_value("core option", SWITCH, core)
    if permutations:
        check_chance(permutations, seed)
    chosen = choose_trees(first, second, control or Control())

    def job(control: Control) -> Comparison:
        result = _compare(chosen, options, control, on_bound)
        if core:
            result = result.with_finding(Core.find(result, control))
        if permutations:
            chance = Chance.find(result, control, permutations=permutations, seed=seed)
            result = result.with_finding(chance)
        return result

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
    pairing = Pairing(first, second, NameIndex(first, second, control), control)
    control.check()
    notices = tuple(map(as_notice, (*input_notices(pairing), *chosen.notices)))

    def report(agreement: engine.Agreement) -> None:
        if on_bound:
            on_bound(_result(pairing, agreement, notices, exact=False))

    control.begin("Comparing")
    agreement = pairing.solve(control, report if on_bound else None)
    control.check()
    return _result(pairing, agreement, notices, exact=True)


def _result(
    pairing: Pairing, agreement: engine.Agreement, notices: tuple[Notice, ...], exact: bool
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
        kept=pairing.kept,
    )
    later = tuple(map(as_notice, result_notices(comparison, (first.title, second.title))))
    return replace(comparison, notices=notices + later) if later else comparison
