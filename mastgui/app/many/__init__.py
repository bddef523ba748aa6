"""The panel for many trees: their ranking, the rogue taxa and the heat map of all pairs."""
