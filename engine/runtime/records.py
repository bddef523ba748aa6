"""Arrays of records, for kernels that read several fields of one item at a time.

A `Record` subclass lists the fields, and a struct in the .pxd repeats them. Compiled code gets
a C array of that struct, and interpreted code a list of objects. Only `array[i].field = x` writes
alike in both: `item = array[i]` is a copy in C but an alias in Python, so use it for reading alone.

A hot function leaves growing to another: Cython clears 200 bytes at each call of a function that
assigns an array anywhere.
"""

from functools import cache
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np

from engine.runtime.arrays import LEAST_GROWN, zeros
from engine.runtime.control import is_compiled

Int: TypeAlias = int
Long: TypeAlias = int


class Record:
    """Annotate each field as `Int` or `Long`, the `Long` ones first."""

    def __getattr__(self, name: str) -> int:
        if name not in type(self).__annotations__:
            raise AttributeError(name)
        return 0


R = TypeVar("R", bound=Record)


@cache
def _layout(kind: type) -> np.dtype[Any]:
    # Cython keeps annotations as their source text.
    types = {"Int": np.intc, "Long": np.longlong}
    fields = [(name, types[text]) for name, text in kind.__annotations__.items()]
    layout: np.dtype[Any] = np.dtype(fields, align=True)
    return layout


def records(kind: type[R], size: int = 16) -> list[R]:
    """Records with every field 0. Compiled, the pages that are never written cost no memory."""
    if is_compiled():
        return cast(list[R], zeros(size, _layout(cast(type, kind))))
    return [kind() for _ in range(size)]


def more_records(kind: type[R], old: list[R], size: int) -> list[R]:
    """A copy with room for `size` records. It at least doubles, so growing is linear in all."""
    size = max(size, 2 * len(old))
    if not is_compiled():
        return old + records(kind, size - len(old))
    new = zeros(max(size, LEAST_GROWN), _layout(cast(type, kind)))
    # Plain bytes are copied faster than fields, and without the GIL.
    content = np.frombuffer(cast(Any, old).base, np.uint8)
    np.frombuffer(new, np.uint8)[: len(content)] = content
    return cast(list[R], new)


def with_room(kind: type[R], old: list[R], size: int) -> list[R]:
    """The records themselves if they are so many, else `more_records`."""
    return old if size <= len(old) else more_records(kind, old, size)
