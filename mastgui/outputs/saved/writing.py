"""From a `Saved` to its file."""

import os
from typing import Any

from engine.runtime.control import Control
from mastgui.analysis.names.link_columns import chosen_links
from mastgui.common import VERSION
from mastgui.figure.page import OF_THE_MOMENT, Page
from mastgui.formats.io.atomic import write_text
from mastgui.formats.io.sniff import SAVED_FORMAT
from mastgui.outputs.saved.chunked_json import json_pieces
from mastgui.outputs.saved.content import FORMAT_VERSION, Saved
from mastgui.outputs.saved.shapes import plain
from mastgui.outputs.saved.trees import file_values, tree_values


def save_comparison(
    saved: Saved, path: str | os.PathLike[str], control: Control | None = None
) -> None:
    control = control or Control()
    write_text(path, json_pieces(_values(saved, control), control), control)


def _values(saved: Saved, control: Control) -> dict[str, Any]:
    reference, metadata = saved.reference, saved.view.metadata
    return {
        "format": SAVED_FORMAT,
        "version": FORMAT_VERSION,
        "written_by": f"mastgui {VERSION}",
        "options": plain(saved.options) | {"links": _links(saved, control)},
        "view": plain(saved.view) | {"metadata": metadata and metadata.to_json()},
        "rows": saved.rows,
        "page": saved.page and _lasting(saved.page),
        "first": tree_values(saved.first),
        "second": tree_values(saved.second),
        "subtree": saved.given and plain(saved.given),
        "findings": saved.findings,
        "members": saved.members,
        "burn_in": saved.burn_in,
        "reference": reference and reference._asdict() | {"tree": tree_values(reference.tree)},
        "sets": ((file_values(file, control) for file in files) for files in saved.sets),
    }


def _lasting(page: Page) -> dict[str, Any]:
    return {key: value for key, value in plain(page).items() if key not in OF_THE_MOMENT}


def _links(saved: Saved, control: Control) -> tuple[tuple[str, str], ...]:
    """A table's other columns are not stored, so the choice among them is made here."""
    if not (links := saved.options.links):
        return ()
    return chosen_links(links, saved.first.leaf_names, saved.second.leaf_names, control).pairs
