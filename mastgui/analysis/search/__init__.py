"""Two prepared trees to the engine, and its answer back."""
