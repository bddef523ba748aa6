"""What the window shows, as plain values and functions. Nothing here imports Qt."""
