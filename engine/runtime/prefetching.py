"""Asks the processor for memory ahead of its use.

A small side tree touches a large restricted tree at scattered places, which the processor cannot
foresee. Compiled, `prefetch` is a macro from the .pxd; interpreted, it does nothing.
"""

from collections.abc import Callable

prefetch: Callable[[int], None]


def _ignore(field: int) -> None:
    pass


# Assigning to the name itself would clash with the macro.
globals()["prefetch"] = _ignore
