"""The panel's jobs that have been started, and what each has found so far."""

from collections.abc import Callable
from functools import partial
from typing import Any

from engine.runtime.control import Control
from mastgui.app.jobs import JobRunner
from mastgui.app.many.jobs import Results

STOPPED = "Stopped"


class Running:
    def __init__(self, runner: JobRunner, ended: Callable[[], object]) -> None:
        self._runner, self._ended = runner, ended
        self._results: dict[str, Results] = {}

    def __contains__(self, key: str) -> bool:
        return key in self._results

    def __getitem__(self, key: str) -> Results:
        """Empty for a job that has not been started."""
        return self._results.get(key) or Results()

    @property
    def busy(self) -> bool:
        """Whether more is to come, or to be taken."""
        return any(results.rows or not results.ended for results in self._results.values())

    def start(self, key: str, work: Callable[[Results, Control], Any]) -> None:
        results = self._results[key] = Results()

        def run(control: Control) -> Any:
            results.control = control
            return work(results, control)

        def end(problem: str, value: object = None) -> None:
            results.ended, results.problem, results.value = True, problem, value
            self._ended()

        stopped = partial(end, STOPPED)
        self._runner.start(
            key, run, partial(end, ""), failed=end, cancelled=stopped, quiet=True, after_frame=True
        )

    def forget(self, *keys: str) -> None:
        for key in keys:
            self._runner.discard(key)
            self._results.pop(key, None)

    def stop(self) -> None:
        for key in list(self._results):
            self._runner.cancel(key)
