"""A range of the rows of a layout, drawn on a canvas."""
