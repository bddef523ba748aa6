"""Maximum agreement subtrees: arrays in, matched node pairs out."""

from engine.agreement.rooted.search import rooted_agreement
from engine.agreement.unrooted.search import unrooted_agreement
from engine.labelled import Agreement, LabelledTree, TooManyPairs, label_pairs
from engine.runtime.control import Cancelled, Control, is_compiled

__all__ = [
    "Agreement",
    "Cancelled",
    "Control",
    "LabelledTree",
    "TooManyPairs",
    "is_compiled",
    "label_pairs",
    "rooted_agreement",
    "unrooted_agreement",
]
