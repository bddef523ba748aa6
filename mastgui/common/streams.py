"""Standard input and output, under the same names on every system."""

import errno
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

AnyPath = str | os.PathLike[str]

# Only names: Windows has no such files, so they are never opened.
STANDARD_INPUT = "/dev/stdin"
STANDARD_OUTPUT = "/dev/stdout"


def output_stream(path: AnyPath) -> int | None:
    """The descriptor of standard output or error, if `path` is that stream."""
    if _is_named(path, STANDARD_OUTPUT):
        return 1
    for stream in (1, 2):
        with suppress(OSError):
            status = os.fstat(stream)
            # Windows gives every pipe and device the number 0.
            if status.st_ino and os.path.samestat(os.stat(path), status):
                return stream
    return None


def can_reread(path: AnyPath) -> bool:
    """Whether it is a plain file. Looking into a pipe would use it up."""
    try:
        return stat.S_ISREG(os.stat(0 if _is_named(path, STANDARD_INPUT) else path).st_mode)
    except (OSError, ValueError):
        return False


@contextmanager
def open_input(path: AnyPath) -> Iterator[BinaryIO]:
    """Open it for reading. Standard input that comes from a file is left where it stood."""
    standard = _is_named(path, STANDARD_INPUT)
    with open(0 if standard else path, "rb", closefd=not standard) as file:
        start = file.tell() if standard and can_reread(path) else None
        try:
            yield file
        finally:
            if start is not None:
                os.lseek(0, start, os.SEEK_SET)


def is_closed_pipe(error: OSError) -> bool:
    """Whether the reader has gone, as with `| head`. Windows calls that an invalid argument."""
    invalid = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and invalid)


def _is_named(path: AnyPath, name: str) -> bool:
    return os.path.normpath(path) == os.path.normpath(name)
