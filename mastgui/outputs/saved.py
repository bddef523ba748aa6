"""A comparison as one self-contained JSON file. docs/saved-comparisons.md defines the format."""

import json
import math
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from engine.runtime.control import Control
from engine.trees import preorder
from mastgui.analysis.options import Options
from mastgui.common import VERSION, InputError
from mastgui.common.chunks import CHUNK
from mastgui.common.text import one_line
from mastgui.figure.view import View
from mastgui.formats.io.atomic import write_text
from mastgui.formats.io.file_text import read_file_text
from mastgui.formats.io.sniff import SAVED_FORMAT, family
from mastgui.formats.json.values import load_json
from mastgui.outputs.json_shapes import Malformed, record, saved_key, shaped
from mastgui.phylogeny import Phylogeny

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Saved:
    first: Phylogeny
    """As it was read, like `ComparedTree.source`."""
    second: Phylogeny
    options: Options = field(default_factory=Options)
    view: View = field(default_factory=View)
    rows: tuple[float, float] | None = None
    """The top and bottom of the visible rows, or None for all of them."""


def save_comparison(
    saved: Saved, path: str | os.PathLike[str], control: Control | None = None
) -> None:
    write_text(path, _pieces(saved), control)


def _pieces(saved: Saved) -> Iterator[str]:
    head = {
        "format": SAVED_FORMAT,
        "version": FORMAT_VERSION,
        "written_by": f"mastgui {VERSION}",
        "options": _as_object(saved.options),
        "view": _as_object(saved.view),
        "rows": saved.rows,
    }
    yield "{\n" + "".join(f' "{key}": {_json(value)},\n' for key, value in head.items())
    for key, tree, end in ("first", saved.first, ",\n"), ("second", saved.second, "\n}\n"):
        yield f' "{key}": {{\n  "title": {_json(tree.title)},\n  "name": {_json(tree.name)},\n'
        yield f'  "rooted": {_json(tree.rooted)}'
        for column in "parent", "names", "lengths", "supports", "support_texts":
            if (values := getattr(tree, column)) is not None:
                yield f',\n  "{column}": ['
                yield from _items(values)
                yield "]"
        yield "\n }" + end


def _as_object(settings: Options | View) -> dict[str, Any]:
    return {saved_key(each): getattr(settings, each.name) for each in fields(settings)}


def _items(values: Sequence[str] | np.ndarray) -> Iterator[str]:
    for start in range(0, len(values), CHUNK):
        chunk = values[start : start + CHUNK]
        if isinstance(chunk, np.ndarray):
            chunk = np.where(np.isfinite(chunk), chunk.astype(object), np.array(None)).tolist()
        yield ("," if start else "") + _json(chunk)[1:-1]


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"), default=_plain)


def _plain(value: Any) -> object:
    return sorted(value) if isinstance(value, frozenset | set) else value.item()  # NumPy's scalars.


def load_comparison(path: str | os.PathLike[str], control: Control | None = None) -> Saved:
    """Raises `InputError` for anything but a sound file of a version that this release knows."""
    control = control or Control()
    control.begin("Opening the saved comparison")
    source = read_file_text(path, control)
    top = load_json(source, control) if family(source.data) == "json" else None
    if not isinstance(top, dict) or top.get("format") != SAVED_FORMAT:
        raise source.error("this is not a comparison saved by mastgui")
    try:
        version = shaped(top.get("version"), int, "version")
        if version > FORMAT_VERSION:
            raise source.error(
                f"it was saved by a newer mastgui, in format version {version}, and mastgui "
                f"{VERSION} reads up to version {FORMAT_VERSION}; update mastgui to open it"
            )
        if version < 1:
            raise Malformed("version")
        return _saved(top)
    except Malformed as error:
        cause = f"the saved comparison is damaged: `{error}` is missing or has a wrong value"
        raise source.error(cause) from None


def _saved(top: dict[str, Any]) -> Saved:
    saved = Saved(
        _tree(top.get("first"), "first"),
        _tree(top.get("second"), "second"),
        record(top.get("options", {}), Options, "options"),
        record(top.get("view", {}), View, "view"),
        shaped(top.get("rows"), tuple[float, float] | None, "rows"),
    )
    try:
        saved.options.check()
    except InputError:
        raise Malformed("options") from None
    _check_references(saved)
    return saved


def _check_references(saved: Saved) -> None:
    counts = saved.first.node_count, saved.second.node_count
    for key, count in zip(("root_first", "root_second"), counts, strict=True):
        if not 0 <= (getattr(saved.options, key) or 0) < count:
            raise Malformed(f"options.{key}")
    for key, clades in ("collapsed", saved.view.folded), ("rotated", saved.view.rotated):
        for side, node in clades:
            if side not in (0, 1) or not -1 <= node < counts[side]:
                raise Malformed(f"view.{key}")
    if saved.rows and saved.rows[0] >= saved.rows[1]:
        raise Malformed("rows")


def _tree(found: Any, key: str) -> Phylogeny:
    if not isinstance(found, dict):
        raise Malformed(key)
    parent = _parents(found.get("parent"), f"{key}.parent")

    def column(name: str, kinds: set[type]) -> list[Any]:
        return _column(found.get(name), kinds, f"{key}.{name}", len(parent))

    def texts(name: str) -> tuple[str, ...]:
        return tuple([text and one_line(text) for text in column(name, {str})])

    def numbers(name: str) -> np.ndarray:
        values = column(name, {int, float, type(None)})
        array = np.fromiter((math.nan if value is None else value for value in values), float)
        if np.isinf(array).any():
            raise Malformed(f"{key}.{name}")
        return array

    return Phylogeny(
        parent=parent,
        names=texts("names"),
        lengths=numbers("lengths"),
        supports=numbers("supports"),
        support_texts=None if found.get("support_texts") is None else texts("support_texts"),
        rooted=shaped(found.get("rooted"), bool | None, f"{key}.rooted"),
        name=shaped(found.get("name", ""), str, f"{key}.name"),
        title=shaped(found.get("title", ""), str, f"{key}.title"),
    )


def _column(values: Any, kinds: set[type], key: str, count: int | None = None) -> list[Any]:
    if not isinstance(values, list) or not values or len(values) != (count or len(values)):
        raise Malformed(key)
    if not {type(value) for value in values} <= kinds:
        raise Malformed(key)
    return values


def _parents(values: Any, key: str) -> np.ndarray:
    """The compiled engine trusts a tree to be in preorder, so that is checked here."""
    parent = np.fromiter((value for value in _column(values, {int}, key)), float)
    nodes = np.arange(len(parent))
    if parent[0] != -1 or (parent[1:] < 0).any() or (parent >= nodes).any():
        raise Malformed(key)
    checked = parent.astype(np.int32)
    if (preorder(checked).origin != nodes).any():
        raise Malformed(key)
    return checked
