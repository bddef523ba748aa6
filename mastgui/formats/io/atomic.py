"""Writing a file so that it is either complete or untouched."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from engine.runtime.control import Control
from mastgui.common import InputError


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield an empty file with the same suffix, which replaces `path` if the block succeeds."""
    stream = _standard_stream(path)
    try:
        with _draft_of(Path(path)) if stream is None else _draft_for(stream, Path(path)) as draft:
            yield draft
    except OSError as error:
        if isinstance(error, BrokenPipeError) and stream is not None:
            raise  # As with `| head`: the reader has seen enough.
        cause = error.strerror or str(error)
        if isinstance(error, FileNotFoundError):
            cause = "its folder does not exist"
        raise InputError(f"Cannot write {path}: {cause[:1].lower()}{cause[1:]}.") from error


def write_text(
    path: str | os.PathLike[str],
    pieces: Iterable[str],
    control: Control | None = None,
    encoding: str = "utf-8",
) -> None:
    """Write text atomically, with its line ends as they are."""
    control = control or Control()
    # A file name that is not valid Unicode may have found its way into a title.
    with (
        atomic_write(path) as draft,
        open(draft, "w", encoding=encoding, errors="replace", newline="") as file,
    ):
        for piece in pieces:
            control.check()
            file.write(piece)
        control.check()


def _standard_stream(path: str | os.PathLike[str]) -> int | None:
    """The descriptor of standard output or error, if `path` is that stream."""
    for stream in (1, 2):
        with suppress(OSError):
            if os.path.samestat(os.stat(path), os.fstat(stream)):
                return stream
    return None


@contextmanager
def _draft_for(stream: int, path: Path) -> Iterator[Path]:
    """The shell may have sent the stream to a file, which must be added to and not replaced."""
    from tempfile import TemporaryDirectory

    with TemporaryDirectory() as folder:
        draft = Path(folder, f"draft{path.suffix[:16]}")
        draft.touch()
        yield draft
        with open(draft, "rb") as whole, open(stream, "wb", closefd=False) as out:
            shutil.copyfileobj(whole, out)


@contextmanager
def _draft_of(path: Path) -> Iterator[Path]:
    if path.is_dir():
        raise OSError("it is a folder")
    if path.exists() and not path.is_file():
        yield path  # A pipe or a device must be written to, never replaced.
        return
    target = Path(os.path.realpath(path))
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError("the file is read-only")
    draft = target.with_name(f".mastgui-{os.urandom(6).hex()}{path.suffix[:16]}")
    draft.touch(exist_ok=False)
    try:
        yield draft
        with open(draft, "rb+") as file:
            os.fsync(file.fileno())
        with suppress(OSError):  # There may be no older file, or no modes on this disk.
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)
