"""Tables, as spreadsheets save them."""

from mastgui.formats.tables.table import Table, read_table

__all__ = ["Table", "read_table"]
