"""The picture on a page, and the page in a file."""

from mastgui.figure.export.files import export_figure

__all__ = ["export_figure"]
