"""Maximum agreement subtrees: Section 4 of the paper, and the unrooted search."""
