"""Soft polytomies: the heaviest set of labels on which one tree refines both trees."""

from engine.agreement.soft.search import Compatible, compatible_set

__all__ = ["Compatible", "compatible_set"]
