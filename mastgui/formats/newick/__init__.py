"""Newick: `splitter` finds the trees of a file, and `scanner` parses one."""
