"""Agreement forests: the left-out taxa as groups that each agree. `search` is the way in."""
