"""What every layer uses: the release, the error that users see, safe text and work in chunks."""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from typing import Any

VERSION = "0.1.0"


class InputError(ValueError):
    """A file, name or option cannot be used. The text is one line, fit to show as it is."""


def on_first_use(names: dict[str, Any], homes: Mapping[str, Sequence[str]]) -> Callable[[str], Any]:
    """A package's `__getattr__`, which imports each of its `names` from its home when asked."""

    def load(name: str) -> Any:
        for module, offered in homes.items():
            if name in offered:
                names[name] = getattr(import_module(module), name)
                return names[name]
        raise AttributeError(f"module {names['__name__']!r} has no attribute {name!r}")

    return load
