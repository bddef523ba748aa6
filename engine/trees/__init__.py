"""Trees as flat arrays in preorder."""
