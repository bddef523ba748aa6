"""Regular expressions must work on every Python that we support."""

import re
from pathlib import Path

import mastgui


def test_no_group_is_repeated_possessively():
    """Before 3.11.5 such a pattern matches wrongly. An atomic group around the repeat is safe."""
    sources = Path(mastgui.__file__).parent.rglob("*.py")
    possessive = re.compile(r"(?<!\\)\)(?:[*+?]|\{[\d,]+\})\+")
    assert [path.name for path in sources if possessive.search(path.read_text("utf-8"))] == []
