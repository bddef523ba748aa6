"""Clauses about leaves and regions, in python-sat's solver. Only this module imports python-sat."""

from collections.abc import Sequence

import numpy as np

from engine.runtime.arrays import BoolArray
from engine.runtime.clock import Clock

SLICE = 100_000
"""The propagations of one call to the solver, after which Cancel and the time are looked at."""


class Formula:
    """Variable `leaf + 1` says that the leaf is kept."""

    def __init__(self, leaves: int, clock: Clock) -> None:
        from pysat.solvers import Solver

        self._solver, self._clock = Solver("minisat22"), clock
        self._leaves = self._variables = leaves
        self._regions: dict[int, int] = {}
        self._propagations = 0
        self._solver.set_phases(list(range(1, leaves + 1)))

    def variable(self) -> int:
        self._variables += 1
        return self._variables

    def add(self, clause: list[int]) -> None:
        self._solver.add_clause(clause)
        self._clock.count(200)

    def forbid(self, regions: Sequence[int]) -> None:
        self.add([-self._occupied(region) for region in regions])

    def _occupied(self, region: int) -> int:
        """A variable that any kept leaf of the region makes true.

        Regions are halved at round numbers, so that overlapping ones share most of their parts.
        """
        if not region & (region - 1):
            return region.bit_length()
        if region not in self._regions:
            low, high = (region & -region).bit_length() - 1, region.bit_length() - 1
            shift = (low ^ high).bit_length() - 1
            middle = high >> shift << shift
            upper = region >> middle << middle
            whole = self._regions[region] = self.variable()
            self.add([-self._occupied(upper), whole])
            self.add([-self._occupied(region ^ upper), whole])
        return self._regions[region]

    def solve(self, assumed: list[int], propagations: int = SLICE) -> bool | None:
        """None if it has not decided after so many propagations, beyond one for each variable."""
        self._solver.prop_budget(propagations + self._variables)
        # Told to expect an interrupt, python-sat releases the GIL and sets no signal handler.
        answer: bool | None = self._solver.solve_limited(assumed, expect_interrupt=True)
        before, self._propagations = self._propagations, self._solver.accum_stats()["propagations"]
        self._clock.count(1000 + 10 * (self._propagations - before + len(assumed)))
        return answer

    def core(self) -> list[int]:
        """After False: assumptions that cannot all hold."""
        return self._solver.get_core() or []

    def kept(self) -> BoolArray:
        """After True: the leaves of the solution."""
        return np.array(self._solver.get_model()[: self._leaves]) > 0


class Counter:
    """Counts the true ones among some literals: a totalizer, built only as far as it is asked."""

    def __init__(self, formula: Formula, literals: list[int]) -> None:
        self._formula, self.size = formula, len(literals)
        self._outputs = literals if self.size == 1 else []
        if self.size > 1:
            half = self.size // 2
            self._halves = Counter(formula, literals[:half]), Counter(formula, literals[half:])

    def more_than(self, count: int) -> int:
        """A literal that is true if more than so many are. `count` is less than `size`."""
        while len(self._outputs) <= count:
            total, output = len(self._outputs) + 1, self._formula.variable()
            left, right = self._halves
            for share in range(max(0, total - right.size), min(total, left.size) + 1):
                parts = (left, share), (right, total - share)
                self._formula.add([output, *(-half.more_than(n - 1) for half, n in parts if n)])
            self._outputs.append(output)
        return self._outputs[count]
