"""Two trees and `Options` to a `Comparison`.

`comparing` runs the steps in their order: `names`, `prepare`, `search`, then any `findings`.
"""

from mastgui.analysis.comparing import compare
from mastgui.analysis.findings.chance import Chance
from mastgui.analysis.findings.core import Core
from mastgui.analysis.options import Options
from mastgui.analysis.result import Comparison
from mastgui.analysis.search.sides import ComparedTree
from mastgui.analysis.status import Status

__all__ = ["Chance", "ComparedTree", "Comparison", "Core", "Options", "Status", "compare"]
