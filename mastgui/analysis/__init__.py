"""Two trees and `Options` to a `Comparison`."""

from mastgui.analysis.chance import with_chance
from mastgui.analysis.comparing import compare
from mastgui.analysis.comparison import Chance, ComparedTree, Comparison, Status
from mastgui.analysis.core import with_core
from mastgui.analysis.measuring import Measure, measure
from mastgui.analysis.options import Options
from mastgui.analysis.prepared import PreparedTree, prepare

__all__ = [
    "Chance",
    "ComparedTree",
    "Comparison",
    "Measure",
    "Options",
    "PreparedTree",
    "Status",
    "compare",
    "measure",
    "prepare",
    "with_chance",
    "with_core",
]
