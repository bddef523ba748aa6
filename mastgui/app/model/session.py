"""The user's choices over time, and the comparisons found for them."""

from dataclasses import dataclass
from typing import Literal

from mastgui.analysis.comparison import Comparison
from mastgui.app.model.history import History
from mastgui.app.model.state import Question, State

# Enough to make undo, redo and swapping back instant. A large comparison takes tens of megabytes.
MOST_FINDINGS = 4

Study = Literal["due", "stopped", "done"]


@dataclass(frozen=True)
class Finding:
    question: Question
    comparison: Comparison
    study: Study = "due"
    """How far the search for the core taxa and the Robinson-Foulds distance has got."""
    distance: int | None = None


class Session:
    """An edit is on trial until `settle`: `fall_back` takes it back, with its undo step."""

    def __init__(self, state: State | None = None) -> None:
        self.history = self._settled = History(state or State())
        self._findings: list[Finding] = []

    @property
    def state(self) -> State:
        return self.history.present

    @property
    def finding(self) -> Finding | None:
        return self.finding_for(self.state.question)

    def finding_for(self, question: Question | None) -> Finding | None:
        return next((each for each in self._findings if each.question == question), None)

    def edit(self, label: str, state: State) -> None:
        self.history = self.history.edit(label, state)

    def undo(self) -> None:
        self.history = self.history.undo()

    def redo(self) -> None:
        self.history = self.history.redo()

    def settle(self) -> None:
        self._settled = self.history

    def fall_back(self) -> None:
        self.history = self._settled

    def rule_out(self, question: Question | None) -> None:
        """Undo and redo must never lead to a question that fails, or they could not get past it."""
        if question != self._settled.present.question:
            self._settled = self._settled.without(lambda state: state.question == question)

    def record(self, finding: Finding) -> None:
        others = [each for each in self._findings if each.question != finding.question]
        # What is on screen is the last to be forgotten, since a failed edit returns to it.
        others.sort(key=lambda each: each.question != self._settled.present.question)
        self._findings = [finding, *others][:MOST_FINDINGS]
