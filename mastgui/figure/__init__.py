"""The picture of a comparison: its layout, and one painter for the screen and for every file.

`layout.lay_out` does all the work that grows with the trees, without Qt. `paint` draws any range
of its rows on a `canvas`, and `export` puts that on a page and into a file.
"""
