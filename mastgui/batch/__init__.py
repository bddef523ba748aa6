"""One reference against many trees, all pairs of them, and all at once, with no Qt.

`tree_set` gathers the trees. `ranking` and `matrix` cut the work into tasks, which `workers` hands
to an executor. The results are the values of `rows`, which `rogues` adds up. `concordance`
counts the trees by branch, and `agreement` finds the taxa on which they all agree.
"""

from typing import TYPE_CHECKING

from mastgui.common import on_first_use

if TYPE_CHECKING:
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

# A pair in the window needs only `tree_set`, so these are imported on first use.
_HOMES = {
    "mastgui.batch.agreement.agreeing": ("agree",),
    "mastgui.batch.agreement.result": ("SetAgreement",),
    "mastgui.batch.matrix": ("compare_all",),
    "mastgui.batch.ranking": ("compare_many",),
    "mastgui.batch.rogues": ("Rogue", "rogue_taxa"),
    "mastgui.batch.rows": ("MatrixRow", "Row"),
    "mastgui.batch.workers": ("local_pool",),
}
__getattr__ = on_first_use(globals(), _HOMES)
