"""Where everything goes, in rows and without Qt."""

from mastgui.figure.layout.arrangement import Connectors, Layout, lay_out, lay_out_alone

__all__ = ["Connectors", "Layout", "lay_out", "lay_out_alone"]
