"""What the window shows, as plain values and functions. Nothing here imports Qt."""

LOOK = ("order", "connectors", "phylogram", "supports", "support_style", "centroid_paths")
"""The fields of `View` that suit any pair of trees, and so outlast each."""
