"""The `mastgui` command: a subcommand, or else the window."""

import argparse
import atexit
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from mastgui.cli.failures import check_room_for_qt, report_failure
from mastgui.cli.terminal import prepare_streams
from mastgui.cli.wildcards import matching_files, with_matching_files
from mastgui.common import VERSION, InputError
from mastgui.common.platforms import slow_engine_advice

COMMANDS = ("compare", "info", "batch", "matrix", "agree")

USAGE = """mastgui [A [B]]
       mastgui COMMAND ...
       mastgui --version"""
DESCRIPTION = """See where two phylogenetic trees agree: their maximum agreement subtree.
With no command, mastgui opens its window on the files A and B, if any.
The commands need no display; `mastgui COMMAND --help` explains each."""


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and give its exit status."""
    if getattr(sys, "frozen", False):
        import multiprocessing

        multiprocessing.freeze_support()
    # Nothing here multiplies matrices, and NumPy loads faster without a thread for each core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # On its way out Python would search every object for cycles, which only delays the exit.
    atexit.register(gc.freeze)
    prepare_streams()
    try:
        status = _dispatch(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except (Exception, KeyboardInterrupt) as error:
        if (failure := report_failure(error)) is None:
            raise
        return failure
    return status


def version_text() -> str:
    import engine

    if engine.is_compiled():
        return f"mastgui {VERSION} (compiled engine)"
    return (
        f"mastgui {VERSION} (slow engine: running as plain Python)\n"
        f"{slow_engine_advice()} with pip's --force-reinstall and --no-cache-dir."
    )


def _dispatch(arguments: list[str]) -> int:
    command = arguments[0] if arguments else ""
    if command in COMMANDS:
        args = _parse_command(command, arguments[1:])
        if getattr(args, "figure", None):
            check_room_for_qt()
        return int(args.run(args) or 0)
    if {"-h", "--help"} & set(arguments):
        _parser(COMMANDS)[0].print_help()
        return 0
    parser = Parser(prog="mastgui", add_help=False)
    parser.add_argument("--version", action="store_true")
    parser.add_argument("files", nargs="*")
    _refuse_misspelt_command(command)
    args = parser.parse_args(arguments)
    if args.version:
        print(version_text())
        return 0
    return _open_window([Path(file) for word in args.files for file in matching_files(word)])


def _open_window(paths: list[Path]) -> int:
    # With no display Qt aborts the process, and blames a missing library.
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, screens)):
        raise InputError("There is no display for the window. `mastgui compare A B` needs none.")
    try:
        from mastgui.app.main import run
    except ImportError as error:
        raise InputError(f"The window needs Qt, which could not be loaded: {error}") from error
    return run(paths)


def _parse_command(command: str, arguments: list[str]) -> argparse.Namespace:
    # Only the command in use is imported. Intermixed parsing lets flags stand between its files.
    parser = _parser([command])[1][command]
    return parser.parse_intermixed_args(with_matching_files(parser, arguments))


def _parser(commands: Sequence[str]) -> tuple[Parser, dict[str, Parser]]:
    parser = Parser(
        prog="mastgui",
        usage=USAGE,
        description=DESCRIPTION,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="store_true", help="show the version and the engine")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", prog="mastgui")
    for command in commands:
        import_module(f"mastgui.cli.commands.{command}").add_parser(subparsers)
    return parser, dict(subparsers.choices)


def _refuse_misspelt_command(word: str) -> None:
    if word.isalpha() and not os.path.exists(word):
        from difflib import get_close_matches

        close = get_close_matches(word.lower(), COMMANDS, 1)
        hint = f"Did you mean `mastgui {close[0]}`?" if close else "See `mastgui --help`."
        raise InputError(f"{word} is neither a command nor a file. {hint}")
