"""Where everything goes, in rows and without Qt."""

from mastgui.figure.layout.arrangement import Connectors, Layout, lay_out

__all__ = ["Connectors", "Layout", "lay_out"]
