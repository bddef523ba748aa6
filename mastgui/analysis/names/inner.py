"""Whether the name of an inner node says anything about its clade."""

import re

_MADE_UP = re.compile(
    r"""
      (?: i?node | i?n | i | inner | internal ) [\W_]* \d  # NODE_0001051, n17, Node3__x
    | mrcaott \d                                          # Open Tree's unnamed ancestors
    | \d+ (?: [._/] | $ )                                  # A number, or a support with a tag
    | root $
    """,
    re.IGNORECASE | re.VERBOSE,
)


def is_telling(name: str) -> bool:
    """False for no name, and for what programs call a node that nobody has named."""
    return bool(name) and not _MADE_UP.match(name)
