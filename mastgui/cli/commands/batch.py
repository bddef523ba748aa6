"""`mastgui batch`: one reference against many trees."""

import argparse
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from mastgui.analysis.options import Options
from mastgui.cli.commands.many import add_many_flags, print_table, report_unknown_drops, trees_from
from mastgui.cli.flags.destinations import file_to_write, is_among
from mastgui.cli.flags.options import options_from
from mastgui.cli.terminal import input_path, notify, run_job
from mastgui.common import InputError

if TYPE_CHECKING:
    from engine.runtime.control import Control
    from mastgui.batch.rogues import Tally
    from mastgui.batch.rows import Row
    from mastgui.batch.tree_set import TreeSet
    from mastgui.phylogeny import Phylogeny


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "batch",
        help="compare one reference with many trees",
        description="Write, as TSV, each tree's shared taxa with the reference and the size of "
        "their maximum agreement subtree. A bad tree is reported in its row.",
    )
    parser.add_argument(
        "reference", metavar="REFERENCE", type=input_path, help="the file of the reference tree"
    )
    parser.add_argument("--tree-a", metavar="N", type=int, help="which tree of REFERENCE, from 1")
    parser.add_argument(
        "--rogues",
        metavar="OUT",
        help="also write how often each taxon is left out, with the range over ties, as TSV",
    )
    add_many_flags(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from mastgui.batch.ranking import Ranking
    from mastgui.batch.rogues import Tally
    from mastgui.batch.tables import ranking_table
    from mastgui.batch.tree_set import open_trees
    from mastgui.batch.workers import pool_for

    options, ties = options_from(args), args.rogues is not None
    reference = run_job(lambda control: _reference(args, control))
    ranking = run_job(lambda control: Ranking(reference, options, 0, ties, control))
    trees = trees_from(args)
    if ties:
        _check_rogues(args, options, trees)
    report_unknown_drops(open_trees(reference), options, "the reference lacks it")
    summary = _Summary(Tally() if ties else None)
    with pool_for(len(trees) * reference.node_count, args.jobs) as pool:
        print_table(lambda control: ranking_table(summary.of(ranking.rows(trees, pool, control))))
    summary.report(len(trees))
    if summary.tally:
        _write_rogues(summary.tally, args.rogues)
    return 0


def _reference(args: argparse.Namespace, control: "Control") -> "Phylogeny":
    from mastgui.analysis.inputs import numbered_tree
    from mastgui.formats import read_trees

    file = read_trees(args.reference, control)
    tree = numbered_tree(file, 1 if args.tree_a is None else args.tree_a, control)
    for notice in file.notices:
        notify(notice)
    if args.tree_a is None and len(file) > 1:
        notify(f"{file.title} holds {len(file):,} trees; the first is the reference.")
    return tree


def _check_rogues(args: argparse.Namespace, options: Options, trees: "TreeSet") -> None:
    """Refuse now what would otherwise fail, or do harm, after all the work."""
    if options.by_shape:
        raise InputError("There are no rogue taxa when shapes are compared: names play no part.")
    file_to_write(args.rogues or ".")
    readable = [part.path for part in trees.parts if not isinstance(part.trees, InputError)]
    if is_among(args.rogues, filter(None, [args.reference, args.links, *args.trees, *readable])):
        raise InputError(f"Cannot write {args.rogues}: it is one of the inputs.")


def _write_rogues(tally: "Tally", path: str) -> None:
    from mastgui.batch.tables import rogue_table, tsv_line
    from mastgui.formats.io.atomic import write_text

    write_text(path, map(tsv_line, rogue_table(tally.ranked())))


class _Summary:
    """What the rows add up to, which a reader of a long table would miss."""

    def __init__(self, tally: "Tally | None") -> None:
        self.tally = tally
        self._failed = self._disjoint = 0
        self._first_error = ""

    def of(self, rows: "Iterable[Row]") -> "Iterator[Row]":
        for row in rows:
            self._failed += row.error is not None
            self._disjoint += row.shared == 0
            self._first_error = self._first_error or row.error or ""
            if self.tally:
                self.tally.add(row)
            yield row

    def report(self, count: int) -> None:
        if self._failed == count:
            raise InputError(f"No tree could be compared. {self._first_error}")
        if self._failed:
            notify(
                f"{self._failed:,} of {count:,} trees could not be compared. {self._first_error}"
            )
        if self._disjoint:
            notify(
                f"{self._disjoint:,} of {count:,} trees share no taxa with the reference. "
                "A table given with --names can link their names."
            )
