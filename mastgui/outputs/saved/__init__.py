"""A comparison as one self-contained JSON file. docs/saved-comparisons.md defines the format."""

from mastgui.outputs.saved.content import (
    DRAWN,
    FORMAT_VERSION,
    Drawn,
    Member,
    Reference,
    Saved,
    SetFile,
)
from mastgui.outputs.saved.reading import load_comparison
from mastgui.outputs.saved.writing import save_comparison

__all__ = [
    "DRAWN",
    "FORMAT_VERSION",
    "Drawn",
    "Member",
    "Reference",
    "Saved",
    "SetFile",
    "load_comparison",
    "save_comparison",
]
