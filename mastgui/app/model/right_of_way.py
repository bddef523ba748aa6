"""Lets a frame go ahead of workers that run plain Python.

A frame gives up the GIL at each of hundreds of calls into NumPy and Qt, and would wait for such a
worker after every one of them.
"""

import threading
from collections.abc import Iterator

from engine.control import Control

CHUNK = 4096
PAINTING = threading.Lock()
"""Held by the GUI thread while it draws the picture."""


def chunks(count: int, control: Control) -> Iterator[slice]:
    """Short stretches of a worker's loop. Before each it may be cancelled, or wait for a frame."""
    for start in range(0, count, CHUNK):
        with PAINTING:
            control.check()
        yield slice(start, min(start + CHUNK, count))
