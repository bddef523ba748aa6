"""The flags for `Options`, which every command that compares trees takes."""

import argparse
import re
from dataclasses import replace
from typing import Any, get_args

from mastgui.analysis.options import Labels, Options, Rooting
from mastgui.cli.terminal import input_path


def add_option_flags(parser: argparse.ArgumentParser) -> None:
    _add_root_flags(parser.add_argument_group("roots"))
    _add_branch_flags(parser.add_argument_group("weak branches"))
    _add_taxon_flags(parser.add_argument_group("taxa"))


def options_from(args: argparse.Namespace, saved: Options | None = None) -> Options:
    """The flags that were given, over the `saved` options or the defaults."""
    plain = ("rooting", "labels", "min_support", "min_length", "keep", "drop", "exact_names")
    given: dict[str, Any] = {
        name: value for name in plain if (value := getattr(args, name)) is not None
    }
    if args.outgroup or args.midpoint:
        given |= {"outgroup": args.outgroup, "midpoint": args.midpoint}
        given |= {"root_first": None, "root_second": None}
    if args.names is not None:
        given["links"] = args.names
    options = replace(saved or Options(), **given)
    options.check()
    return options


def _add_root_flags(group: "argparse._ArgumentGroup") -> None:
    group.add_argument(
        "--rooting",
        choices=get_args(Rooting),
        help="compare as rooted or unrooted trees; auto, the default, is rooted only if both are",
    )
    group.add_argument(
        "--outgroup",
        metavar="NAME[,NAME...]",
        action="extend",
        type=_name_list,
        help=r"root both trees on these taxa (write a comma inside a name as \,)",
    )
    group.add_argument("--midpoint", action="store_true", help="root both trees at their midpoints")


def _add_branch_flags(group: "argparse._ArgumentGroup") -> None:
    group.add_argument(
        "--min-support",
        metavar="S",
        type=_support,
        help="collapse inner branches with less support; 0.7, 70 and 70%% mean the same",
    )
    group.add_argument(
        "--min-length",
        metavar="L",
        type=_number,
        help="collapse inner branches of at most this length",
    )


def _add_taxon_flags(group: "argparse._ArgumentGroup") -> None:
    group.add_argument(
        "--labels",
        choices=get_args(Labels),
        help="compare the names of leaves (the default), all names, or the shapes without names",
    )
    group.add_argument(
        "--keep",
        metavar="NAME",
        action="append",
        help="the subtree must hold this taxon; repeatable",
    )
    group.add_argument(
        "--drop", metavar="NAME", action="append", help="leave this taxon out; repeatable"
    )
    group.add_argument(
        "--names",
        metavar="TABLE",
        type=input_path,
        help="a CSV or TSV file whose rows each link two names",
    )
    group.add_argument(
        "--exact-names",
        action="store_true",
        default=None,
        help="do not pair names that differ in case or punctuation",
    )


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a number such as 0.5, not {text!r}") from None


def _support(text: str) -> float:
    value = _number(text.removesuffix("%"))
    return value / 100 if text.endswith("%") and value <= 1 else value


def _name_list(text: str) -> list[str]:
    names = [name.strip().replace("\\,", ",") for name in re.split(r"(?<!\\),", text)]
    if not any(names):
        raise argparse.ArgumentTypeError("expected at least one name")
    return [name for name in names if name]
