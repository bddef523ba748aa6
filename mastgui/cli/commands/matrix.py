"""`mastgui matrix`: all pairs of many trees."""

import argparse
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from mastgui.cli.commands.many import (
    add_many_flags,
    notify_some,
    print_table,
    report_unknown_drops,
    trees_from,
)
from mastgui.cli.flags.options import options_from
from mastgui.cli.terminal import run_job
from mastgui.common import InputError

if TYPE_CHECKING:
    from engine.runtime.control import Control
    from mastgui.batch.rows import MatrixRow


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "matrix",
        help="compare all pairs of many trees",
        description="Write a square TSV table with the size of each pair's maximum agreement "
        "subtree. The cells of a bad tree are empty, and standard error says why.",
    )
    parser.add_argument(
        "--value",
        choices=("size", "shared", "share"),
        default="size",
        help="what a cell holds: the size (the default), the shared taxa, or their ratio",
    )
    add_many_flags(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from mastgui.batch.matrix import check_count, compare_all
    from mastgui.batch.tables import matrix_table
    from mastgui.batch.workers import pool_for

    options, trees = options_from(args), trees_from(args)
    check_count(len(trees))
    report_unknown_drops(trees, options, "no tree has it")
    errors: list[str] = []
    compared = False

    def rows(control: "Control") -> "Iterator[MatrixRow]":
        nonlocal compared
        for index, row in enumerate(compare_all(trees, options, executor=pool, control=control)):
            errors.extend(_errors_of(row, index))
            compared = compared or row.size.max() >= 0
            yield row

    with pool_for(len(trees) ** 2 // 2 * run_job(trees.typical_nodes), args.jobs) as pool:
        print_table(lambda control: matrix_table(trees.names(), rows(control), args.value))
    if not compared:
        raise InputError(f"No pair could be compared. {errors[0]}")
    notify_some(errors, "trees with empty cells")
    return 0


def _errors_of(row: "MatrixRow", index: int) -> list[str]:
    """At most one for a row, or a single bad option could give millions."""
    if row.error:
        return [row.error]
    later = [column for column in row.pair_errors if column >= index]
    if not later:
        return []
    more = f" (and {len(later) - 1:,} more)" if len(later) > 1 else ""
    return [f"{row.tree} against {row.columns[min(later)]}{more}: {row.pair_errors[min(later)]}"]
