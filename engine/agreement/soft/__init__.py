"""Soft polytomies: the heaviest set of labels on which one tree refines both trees.

`search` is the way in.
"""
