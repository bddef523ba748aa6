"""The sizes past which a file is refused. docs/formats.md states them."""

MAX_BYTES = 4 << 30
"""Of one file, unpacked."""

MAX_NODES = 20_000_000
"""Of one tree."""

MAX_STATEMENTS = 20_000_000
"""The trees and NEXUS commands of one file."""

MAX_GROWTH = 500
FREE_GROWTH_BYTES = 128 << 20
"""Past this size, a file may unpack to at most `MAX_GROWTH` times its packed size."""
