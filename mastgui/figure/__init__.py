"""A `Comparison` to a `Layout`, and one painter for the screen and for files."""
