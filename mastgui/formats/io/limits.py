"""The sizes past which a file is refused. docs/formats.md states them."""

from mastgui.common import InputError

MAX_BYTES = 4 << 30
"""Of one file, unpacked."""

MAX_NODES = 20_000_000
"""Of one tree."""

MAX_NAME_BYTES = 2 << 30
"""Of all the names of one tree."""

MAX_STATEMENTS = 20_000_000
"""The trees and NEXUS commands of one file."""

MAX_GROWTH = 500
FREE_GROWTH_BYTES = 128 << 20
"""Past this size, a file may unpack to at most `MAX_GROWTH` times its packed size."""

MAX_CELLS = 50_000_000
"""Of one table."""

MAX_WORKBOOK_BYTES = 512 << 20
"""Of an `.xlsx` file, unpacked. Reading one is a hundred times slower than reading text."""


def check_cells(count: int, title: str) -> None:
    if count > MAX_CELLS:
        raise InputError(f"{title}: the table has more cells than the limit of {MAX_CELLS:,}.")
