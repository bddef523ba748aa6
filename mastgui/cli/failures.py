"""The one line and the exit status for each way in which a command can fail."""

import errno
import sys

from mastgui.cli.terminal import notify, silence_output
from mastgui.common import InputError
from mastgui.common.streams import is_closed_pipe

FAILED, BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 1, 2, 130, 141

QT_BYTES = 160 << 20
"""Qt's libraries take about 100 MB of address space, and a first drawing needs some more."""

# How Python and the system's loader say that they were refused memory.
_REFUSALS = (
    "can't start new thread",
    "can't allocate",
    "cannot allocate memory",
    "failed to map segment",
    "cannot map zero-fill pages",
    "paging file is too small",
    "bad_alloc",
)


def report_failure(error: BaseException) -> int | None:
    """Tell the user and give the exit status, or None for a fault in mastgui itself."""
    if isinstance(error, KeyboardInterrupt):
        return _said("interrupted", INTERRUPTED)
    if _lacks_memory(error):
        return _said("there is not enough memory for these trees", FAILED)
    if isinstance(error, InputError):
        return _refusal(error)
    if isinstance(error, OSError):
        silence_output()
        if is_closed_pipe(error):
            return PIPE_CLOSED
        return _said(f"{error.filename or 'cannot finish'}: {error.strerror or error}", FAILED)
    return None


def check_room_for_qt() -> None:
    """If memory runs out while PySide6 loads, it prints a traceback and ends the process itself."""
    import mmap

    if "PySide6" not in sys.modules:
        mmap.mmap(-1, QT_BYTES).close()


def _refusal(error: InputError) -> int:
    from concurrent.futures import BrokenExecutor

    if isinstance(error.__cause__, BrokenExecutor):
        return _said(f"{error} Try --jobs 1.", FAILED)
    # A reader that ran out of memory names its file, but the file is not at fault.
    return _said(str(error), FAILED if isinstance(error.__context__, MemoryError) else BAD_INPUT)


def _lacks_memory(error: BaseException | None) -> bool:
    """A thread or a library that cannot be had counts too, also behind another error."""
    if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
        return True
    if isinstance(error, ImportError | RuntimeError):
        text = str(error).lower()
        if any(refusal in text for refusal in _REFUSALS):
            return True
    return error is not None and _lacks_memory(error.__cause__)


def _said(text: str, status: int) -> int:
    notify(f"mastgui: {text}")
    return status
