"""Getting trees in: drops, the empty window, and the jobs that read."""
