"""Maximum agreement subtrees: arrays in, matched node pairs out."""
