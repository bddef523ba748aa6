"""Checks on a file to write, made before work that may be long."""

import os
import unicodedata
from collections.abc import Iterable

from mastgui.common.streams import AnyPath
from mastgui.formats.io.atomic import trial_write


def file_to_write(path: AnyPath) -> str | None:
    """Refuse `path` if it cannot be written. Nothing on the disk is changed.

    Two paths that lead to one file give the same text. A pipe or a device gives None.
    """
    with trial_write(path) as draft:
        if draft is None:
            return None
        # The disk decides: those of Windows and macOS mostly ignore case, and so do USB sticks.
        ignores_case = draft.with_name(draft.name.swapcase()).exists()
    target = os.path.realpath(path)
    return unicodedata.normalize("NFC", target).lower() if ignores_case else target


def is_among(path: AnyPath, inputs: Iterable[AnyPath]) -> bool:
    return os.path.exists(path) and any(
        os.path.exists(other) and os.path.samefile(path, other) for other in inputs
    )
