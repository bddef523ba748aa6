"""What users are told differently on Linux, Windows and macOS."""

import sys

_COMPILERS = {
    "win32": "from Microsoft's C++ Build Tools",
    "darwin": "with `xcode-select --install`",
}


def slow_engine_advice() -> str:
    """A sentence, without its full stop."""
    which = _COMPILERS.get(sys.platform, "such as gcc")
    return f"For the fast one, install a C compiler {which}, then install mastgui again"


def native_keys(text: str) -> str:
    """A hint with its keys named as on this keyboard. What Qt calls Ctrl is Cmd on a Mac."""
    return text.replace("Ctrl", "Cmd") if sys.platform == "darwin" else text


def shortcut(usual: str, *, on_mac: str) -> str:
    """For keys that macOS keeps for itself, such as Cmd+M and Cmd+H."""
    return on_mac if sys.platform == "darwin" else usual
