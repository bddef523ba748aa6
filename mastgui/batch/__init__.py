"""One reference against many trees, and all pairs of them, with no Qt.

`tree_set` gathers the trees. `ranking` and `matrix` cut the work into tasks, which `workers` hands
to an executor. The results are the values of `rows`, which `rogues` adds up.
"""

from mastgui.batch.matrix import compare_all
from mastgui.batch.ranking import compare_many
from mastgui.batch.rogues import Rogue, rogue_taxa
from mastgui.batch.rows import MatrixRow, Row
from mastgui.batch.workers import local_pool

__all__ = ["MatrixRow", "Rogue", "Row", "compare_all", "compare_many", "local_pool", "rogue_taxa"]
