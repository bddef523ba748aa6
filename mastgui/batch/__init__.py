"""One reference against many trees, all pairs of them, and all at once, with no Qt.

`tree_set` gathers the trees. `ranking` and `matrix` cut the work into tasks, which `workers` hands
to an executor. The results are the values of `rows`, which `rogues` adds up. `concordance`
counts the trees by branch, and `agreement` finds the taxa on which they all agree.
"""

from mastgui.batch.agreement.agreeing import agree
from mastgui.batch.agreement.result import SetAgreement
from mastgui.batch.matrix import compare_all
from mastgui.batch.ranking import compare_many
from mastgui.batch.rogues import Rogue, rogue_taxa
from mastgui.batch.rows import MatrixRow, Row
from mastgui.batch.workers import local_pool

__all__ = [
    "MatrixRow",
    "Rogue",
    "Row",
    "SetAgreement",
    "agree",
    "compare_all",
    "compare_many",
    "local_pool",
    "rogue_taxa",
]
