"""Bytes to `Phylogeny` and back, one module a format."""
