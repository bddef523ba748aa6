"""The maximum agreement subtree of rooted trees: Section 4 of the paper."""

from engine.agreement.rooted.search import matching_counts, rooted_agreement

__all__ = ["matching_counts", "rooted_agreement"]
