"""Two trees and `Options` to a `Comparison`.

`comparing` runs the steps. `prepared` keys each tree's names, reroots it and collapses it. `taxa`
gives the names of the pair their labels, `pairing` hands the labelled trees to the engine, and
`sides` turns its answer into the two trees that are drawn. `core` and `chance` search again.
"""

from mastgui.analysis.chance import with_chance
from mastgui.analysis.comparing import compare
from mastgui.analysis.comparison import Chance, ComparedTree, Comparison, Status
from mastgui.analysis.core import with_core
from mastgui.analysis.options import Options
from mastgui.analysis.prepared import PreparedTree, prepare

__all__ = [
    "Chance",
    "ComparedTree",
    "Comparison",
    "Options",
    "PreparedTree",
    "Status",
    "compare",
    "prepare",
    "with_chance",
    "with_core",
]
