"""Auspice's JSON and jplace."""
