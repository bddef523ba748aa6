"""Bytes to `Phylogeny` and back, one module a format.

`source` unpacks and decodes a file, and `sniff` picks its reader. For Newick and NEXUS, `splitter`
finds the trees, and `scanner` parses one when a `TreeFile` is asked for it.
"""

from mastgui.formats.name_table import read_name_table
from mastgui.formats.reading import parse_trees, read_trees
from mastgui.formats.tree_file import TreeFile

__all__ = ["TreeFile", "parse_trees", "read_name_table", "read_trees"]
