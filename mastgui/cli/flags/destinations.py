"""Checks on a file to write, made before work that may be long."""

import os
from collections.abc import Iterable

from mastgui.cli.terminal import STANDARD_OUTPUT
from mastgui.common import InputError

AnyPath = str | os.PathLike[str]


def file_to_write(path: AnyPath) -> str | None:
    """The file that `path` leads to, or None for a pipe or a device. Refuses what cannot be one."""
    target = os.path.realpath(path)
    if os.path.isdir(target):
        raise InputError(f"Cannot write {path}: it is a folder.")
    if path == STANDARD_OUTPUT or (os.path.exists(path) and not os.path.isfile(path)):
        return None
    if not os.path.isdir(os.path.dirname(target)):
        raise InputError(f"Cannot write {path}: its folder does not exist.")
    return target


def is_among(path: AnyPath, inputs: Iterable[AnyPath]) -> bool:
    return os.path.exists(path) and any(
        os.path.exists(other) and os.path.samefile(path, other) for other in inputs
    )
