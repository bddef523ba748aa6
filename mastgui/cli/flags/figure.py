"""The flags that ask for a figure and shape it. Qt is loaded only when one is written."""

import argparse
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from mastgui.cli.terminal import notify
from mastgui.common import InputError
from mastgui.figure.page import COLOURS, ONE_COLUMN, TWO_COLUMNS, Page, format_of
from mastgui.figure.view import Connectors, Order, View

if TYPE_CHECKING:
    from mastgui.figure.layout import Layout

WIDTHS = {"one-column": ONE_COLUMN, "two-column": TWO_COLUMNS}


def add_figure_flags(parser: argparse.ArgumentParser) -> None:
    _add_view_flags(parser.add_argument_group("what the figure shows"))
    _add_page_flags(parser.add_argument_group("the figure's size and look"))


def _add_view_flags(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add("--figure", type=Path, metavar="OUT", help="write a figure: .svg, .pdf, .png or .tiff")
    add("--order", choices=get_args(Order), help=f"of the taxa ({View.order})")
    add(
        "--connectors",
        choices=get_args(Connectors),
        help=f"which lines to draw between the trees ({View.connectors})",
    )
    for flag, text in (
        ("--phylogram", "draw branch lengths to scale"),
        ("--supports", "show support values"),
        ("--centroid-paths", "show the centroid paths of both trees"),
        ("--subtree-only", "show only the maximum agreement subtree"),
        ("--hide-unshared", "hide the taxa that only one tree has"),
    ):
        add(flag, action=argparse.BooleanOptionalAction, help=text)


def _add_page_flags(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add(
        "--width",
        type=millimetres,
        metavar="MM",
        help=f"or one-column ({ONE_COLUMN:g}) or two-column ({TWO_COLUMNS:g}, the default)",
    )
    add("--height", type=float, metavar="MM", help="of a page (as much as the names need)")
    add("--paginate", action="store_true", help="run a tall PDF over several pages")
    for flag, name, kind, unit, text in (
        ("--dpi", "dpi", int, "N", "resolution of PNG and TIFF"),
        ("--font", "font_family", str, "NAME", "font family"),
        ("--font-size", "font_size", float, "PT", "of the names"),
        ("--line-width", "line_width", float, "PT", "of branches; those that agree get twice this"),
        ("--connector-width", "connector_width", float, "PT", "of the lines between the trees"),
        ("--agree-colour", "agree_colour", str, "HEX", "of the maximum agreement subtree"),
        ("--conflict-colour", "conflict_colour", str, "HEX", "of taxa in conflict"),
        ("--unshared-colour", "unshared_colour", str, "HEX", "of taxa in one tree only"),
    ):
        default = getattr(Page, name)
        add(flag, dest=name, type=kind, metavar=unit, default=default, help=f"{text} ({default})")
    add("--italic-names", action="store_true", help="set the names in italics")
    add("--spaced-names", action="store_true", help="show the underscores in names as spaces")
    add(
        "--titles",
        nargs=2,
        metavar=("LEFT", "RIGHT"),
        default=Page.titles,
        help="above the two trees (their files' names)",
    )
    add("--transparent", action="store_true", help="leave out the white background")
    add("--no-headline", dest="headline", action="store_false", help="leave out the headline")
    add("--no-legend", dest="legend", action="store_false", help="leave out the legend")


def millimetres(text: str) -> float:
    return WIDTHS[text] if text in WIDTHS else float(text)


def view_from(args: argparse.Namespace, saved: View | None = None) -> View:
    """The flags that were given win over a saved view."""
    given = {f.name: getattr(args, f.name) for f in fields(View) if f.name in args}
    return replace(saved or View(), **{k: v for k, v in given.items() if v is not None})


def page_from(args: argparse.Namespace) -> Page:
    chosen = {f.name: getattr(args, f.name) for f in fields(Page) if f.name in args}
    chosen["titles"] = tuple(args.titles)
    # A shell takes an unquoted # for a comment, so it may be left off.
    return Page(**chosen | {name: "#" + chosen[name].removeprefix("#") for name in COLOURS})


def check_figure_flags(args: argparse.Namespace) -> None:
    """Refuse what cannot work, before the time for a comparison is spent."""
    page = page_from(args)
    if args.figure is not None and format_of(args.figure) != "pdf" and page.paginate:
        raise InputError(f"{args.figure}: only a PDF can have several pages.")


def write_figure(layout: "Layout", args: argparse.Namespace) -> None:
    if args.figure is None:
        return
    check_figure_flags(args)
    try:
        from mastgui.figure.export.files import export_figure
    except ImportError as error:
        raise InputError(f"Figures need Qt, which could not be loaded: {error}") from error
    for notice in export_figure(layout, args.figure, page_from(args)):
        notify(f"{args.figure}: {notice}")
