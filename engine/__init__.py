"""Maximum agreement subtrees: arrays in, matched node pairs out."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from engine.agreement.rooted.search import rooted_agreement
from engine.agreement.unrooted.search import unrooted_agreement
from engine.labelled import Agreement, LabelledTree, TooManyPairs, label_pairs
from engine.runtime.control import Cancelled, Control, is_compiled

if TYPE_CHECKING:
    from engine.agreement.many.search import AgreedLabels, set_agreement
    from engine.agreement.soft.search import Compatible, compatible_set

__all__ = [
    "AgreedLabels",
    "Agreement",
    "Cancelled",
    "Compatible",
    "Control",
    "LabelledTree",
    "TooManyPairs",
    "compatible_set",
    "is_compiled",
    "label_pairs",
    "rooted_agreement",
    "set_agreement",
    "unrooted_agreement",
]

# These are imported on first use, so that a plain comparison starts quickly.
_HOMES = {
    "AgreedLabels": "many.search",
    "set_agreement": "many.search",
    "Compatible": "soft.search",
    "compatible_set": "soft.search",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'engine' has no attribute {name!r}")
    return getattr(import_module(f"engine.agreement.{_HOMES[name]}"), name)
