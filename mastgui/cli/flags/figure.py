"""The flags that ask for a figure and shape it. Qt is loaded only when one is written."""

import argparse
import re
from dataclasses import fields, replace
from functools import partial
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any, get_args

from mastgui.cli.terminal import notify
from mastgui.common import InputError
from mastgui.common.wording import quoted
from mastgui.figure.page import COLOURS, FULL_PAGE, ONE_COLUMN, TWO_COLUMNS, Names, Page, format_of
from mastgui.figure.view import Colouring, Connectors, NamedClade, Order, Scale, SupportStyle, View

if TYPE_CHECKING:
    from mastgui.analysis import Comparison
    from mastgui.figure.layout import Layout

LENGTHS = {"one-column": ONE_COLUMN, "two-column": TWO_COLUMNS, "full-page": FULL_PAGE}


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
    add(
        "--colouring",
        choices=get_args(Colouring),
        help="of the branches: by status, by the groups that moved, or by whether the other tree "
        "has them (auto: by group, with --groups)",
    )
    for flag, text in (
        ("--phylogram", "draw branch lengths to scale"),
        ("--supports", "show support values"),
        ("--centroid-paths", "show the centroid paths of both trees"),
        ("--subtree-only", "show only the maximum agreement subtree"),
        ("--hide-unshared", "hide the taxa that only one tree has"),
        ("--clade-labels", "label the main clades from the files and the taxa's names (on)"),
    ):
        add(flag, action=argparse.BooleanOptionalAction, help=text)
    add("--support-style", choices=get_args(SupportStyle), help="show supports as values or dots")
    add("--supports-below", type=_threshold, metavar="X", help="show only the supports under X")
    add(
        "--scale", choices=get_args(Scale), help="of a phylogram (auto: time, if the tree is dated)"
    )
    add("--metadata", type=Path, metavar="TABLE", help="a table about the taxa: CSV, TSV or .xlsx")
    add("--colour-by", metavar="COLUMN", help="colour the taxa by a column or an annotation")
    add("--label-by", metavar="COLUMN", help="show a column or an annotation as the names")
    add(
        "--name-clade",
        nargs="+",
        action="append",
        metavar=("NAME[#HEX]", "TAXON"),
        help="label, and with a colour shade, the least clade that has these taxa; repeatable",
    )


def _add_page_flags(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add(
        "--width",
        type=millimetres,
        metavar="MM",
        help=f"or one-column ({ONE_COLUMN:g}) or two-column ({TWO_COLUMNS:g}, the default)",
    )
    add(
        "--height",
        type=millimetres,
        metavar="MM",
        help=f"of a page, or full-page ({FULL_PAGE:g}) (as much as the names need)",
    )
    add("--tree-share", type=float, metavar="PERCENT", help="of the width, for both trees together")
    add(
        "--write-names",
        dest="names_written",
        choices=get_args(Names),
        help="write a shared name once, between the trees, or twice (auto: once where narrow)",
    )
    switch = partial(add, action="store_true", default=None)
    switch("--paginate", help="run a tall PDF over several pages")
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
        add(flag, dest=name, type=kind, metavar=unit, help=f"{text} ({getattr(Page, name)})")
    switch("--italic-names", help="set the names in italics")
    switch("--spaced-names", help="show the underscores in names as spaces")
    add(
        "--titles",
        nargs=2,
        metavar=("LEFT", "RIGHT"),
        help="above the two trees (their files' names)",
    )
    switch("--transparent", help="leave out the white background")
    for part in "headline", "legend":
        switch(f"--no-{part}", dest=part, action="store_false", help=f"leave out the {part}")


def millimetres(text: str) -> float:
    return LENGTHS[text] if text in LENGTHS else float(text)


def _threshold(text: str) -> float:
    if not 0 < (value := float(text)) <= 100:
        raise argparse.ArgumentTypeError("must be a percentage, or a share up to 1")
    return value


def _given(args: argparse.Namespace, kind: type[View | Page]) -> dict[str, Any]:
    values = {each.name: getattr(args, each.name, None) for each in fields(kind)}
    return {name: value for name, value in values.items() if value is not None}


def view_from(args: argparse.Namespace, saved: View | None = None) -> View:
    """The flags that were given win over a saved view."""
    view, given = saved or View(), _given(args, View)
    if "metadata" in given:
        from mastgui.metadata import read_metadata

        given["metadata"] = read_metadata(args.metadata)
    if given.keys() & {"support_style", "supports_below"}:
        given.setdefault("supports", True)
    if given.get("scale", "auto") != "auto":
        given.setdefault("phylogram", True)
    clades = map(_named_clade, args.name_clade or ())
    return replace(view, **given, named_clades=(*view.named_clades, *clades))


def _named_clade(words: list[str]) -> NamedClade:
    if len(words) < 2:
        raise InputError(f"--name-clade needs taxa after the name {quoted(words[0])}.")
    coloured = re.fullmatch("(.+)(#[0-9a-fA-F]{6})", words[0])
    name, colour = coloured.groups() if coloured else (words[0], "")
    return NamedClade(name, tuple(words[1:]), colour)


def page_from(args: argparse.Namespace, saved: Page | None = None) -> Page:
    """The flags that were given win over a saved page."""
    given = _given(args, Page)
    given.pop("names", None)  # That is another flag's.
    if args.names_written:
        given["names"] = args.names_written
    if args.titles:
        given["titles"] = tuple(args.titles)
    # A shell takes an unquoted # for a comment, so it may be left off.
    colours = {name: "#" + given[name].removeprefix("#") for name in COLOURS if name in given}
    return replace(saved or Page(), **given | colours)


def check_figure_flags(args: argparse.Namespace) -> None:
    """Refuse what cannot work, before the time for a comparison is spent. It starts Qt."""
    page = page_from(args)
    if args.figure is not None:
        if format_of(args.figure) != "pdf" and page.paginate:
            raise InputError(f"{args.figure}: only a PDF can have several pages.")
        _qt_files().start_qt()


def check_view(comparison: "Comparison", view: View) -> list[str]:
    """Refuse a column that does not exist. Returns the notices about the table."""
    if not (view.metadata or view.colour_by or view.label_by):
        return []
    from mastgui.metadata import attributes_of

    found = attributes_of(comparison, view.metadata)
    columns = [found[name] for name in dict.fromkeys((view.colour_by, view.label_by)) if name]
    return [*found.notices, *(notice for column in columns for notice in column.notices)]


def write_figure(layout: "Layout", args: argparse.Namespace, saved: Page | None = None) -> None:
    if args.figure is not None:
        check_figure_flags(args)
        for notice in _qt_files().export_figure(layout, args.figure, page_from(args, saved)):
            notify(f"{args.figure}: {notice}")


def _qt_files() -> ModuleType:
    try:
        return import_module("mastgui.figure.export.files")
    except ImportError as error:
        raise InputError(f"Figures need Qt, which could not be loaded: {error}") from error
