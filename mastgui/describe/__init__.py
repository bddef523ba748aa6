"""Sentences about a result: captions for the window and figures, and the methods paragraph."""
