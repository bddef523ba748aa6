"""JSON values to the types that a dataclass declares."""

import math
from dataclasses import Field, fields
from types import UnionType
from typing import Any, Literal, TypeVar, cast, get_args, get_origin, get_type_hints

from mastgui.common.text import one_line

T = TypeVar("T")


class Malformed(Exception):
    """The value under this key does not have its type."""


def saved_key(field: Field[Any]) -> str:
    """A field keeps its key in files when it is renamed in the code."""
    return str(field.metadata.get("saved_as", field.name))


def record(found: Any, kind: type[T], key: str) -> T:
    """An absent field keeps its default, so older files stay readable as fields are added."""
    if not isinstance(found, dict):
        raise Malformed(key)
    hints = get_type_hints(kind)
    keys = {each.name: saved_key(each) for each in fields(cast(Any, kind))}
    return kind(
        **{
            name: shaped(found[saved], hints[name], f"{key}.{saved}")
            for name, saved in keys.items()
            if saved in found
        }
    )


def shaped(value: Any, hint: Any, key: str) -> Any:
    origin, parts = get_origin(hint), get_args(hint)
    if origin is UnionType:  # Always `X | None`.
        return None if value is None else shaped(value, parts[0], key)
    if origin is Literal and value in parts:
        return value
    if origin in (tuple, frozenset) and isinstance(value, list):
        if origin is frozenset or parts[-1] is ...:
            parts = parts[:1] * len(value)
        if len(parts) == len(value):
            return origin(shaped(item, part, key) for item, part in zip(value, parts, strict=True))
    elif hint is float and type(value) in (int, float) and math.isfinite(value):
        return float(value)
    elif hint in (str, int, bool) and type(value) is hint:
        return one_line(value) if isinstance(value, str) else value
    raise Malformed(key)
