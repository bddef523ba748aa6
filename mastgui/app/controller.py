"""Keeps the picture up with the session: compare, lay out, then further findings."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from engine.runtime.control import Control
from mastgui.analysis import compare
from mastgui.analysis.notice import Remedy
from mastgui.analysis.options import Options
from mastgui.analysis.result import Comparison
from mastgui.app.findings import FindingJobs
from mastgui.app.jobs import Job, JobRunner
from mastgui.app.model.session import Answer, Session
from mastgui.app.model.state import Question, State
from mastgui.app.model.taxa import TaxonList, list_taxa
from mastgui.figure.layout import Layout, lay_out
from mastgui.figure.view import View
from mastgui.metadata import attributes_of
from mastgui.phylogeny import Phylogeny

COMPARE, LAY_OUT = "compare", "lay out"


@dataclass(frozen=True, eq=False)
class Scene:
    """What is on screen."""

    answer: Answer
    layout: Layout
    taxa: TaxonList
    notices: tuple[str, ...] = ()
    """About the table of taxa."""

    @property
    def comparison(self) -> Comparison:
        return self.answer.comparison

    @property
    def trees(self) -> tuple[Phylogeny, Phylogeny]:
        """As they were read."""
        return self.answer.question[:2]


def prepare_scene(answer: Answer, view: View, control: Control) -> Scene:
    control.begin("Drawing")
    layout = lay_out(answer.comparison, view, control)
    notices: tuple[str, ...] = ()
    if view.metadata is not None:
        found = attributes_of(answer.comparison, view.metadata, control)
        shown = found[view.colour_by].notices if view.colour_by in found else ()
        notices = (*found.notices, *shown)
    return Scene(answer, layout, list_taxa(layout), notices)


class Controller(QObject):
    """`state` is what the user asked for. `scene` follows it, or `state` returns to the scene."""

    state_changed = Signal()
    scene_changed = Signal()
    edited = Signal()
    """The user has done something, so the last message is out of date."""
    told = Signal(str)
    """A message that passes."""
    warned = Signal(str)
    """One that stays until the next edit."""
    refused = Signal(str)
    saved = Signal()
    """`state.document` has been written."""

    def __init__(self, runner: JobRunner, state: State, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.runner = runner
        self.session = Session(state)
        self.findings = FindingJobs(runner, self.session, self._found, self.warned.emit)
        self.scene: Scene | None = None
        self._asked: Question | None = None
        self._drawing: View | None = None
        self._new_trees = False
        runner.refused.connect(self.refused)

    @property
    def state(self) -> State:
        return self.session.state

    @property
    def searching(self) -> bool:
        return self.runner.is_running(COMPARE)

    @property
    def is_behind(self) -> bool:
        """Whether the scene still answers an earlier question."""
        return self.scene is not None and self.scene.answer.question != self.state.question

    @property
    def shown_jobs(self) -> list[Job]:
        """What the progress bar and Cancel stand for. Unasked findings give way to other jobs."""
        jobs = [job for job in self.runner.jobs if not job.quiet]
        return [job for job in jobs if not self.findings.is_automatic(job)] or jobs

    def edit(self, label: str, state: State, *, new_trees: bool = False) -> None:
        if state != self.state:
            self._step(partial(self.session.edit, label, state), new_trees)

    def set_options(self, label: str, **fields: object) -> None:
        self.edit(label, self.state.with_options(**fields))

    def option_setter(self, label: str, field: str) -> Callable[[object], None]:
        return lambda value: self.set_options(label, **{field: value})

    def view_setter(self, label: str, field: str) -> Callable[[object], None]:
        return lambda value: self.edit(label, self.state.with_view(**{field: value}))

    def reset_options(self) -> None:
        self.edit("Reset Options", replace(self.state, options=Options()))

    def undo(self) -> None:
        self._step(self.session.undo)

    def redo(self) -> None:
        self._step(self.session.redo)

    def search_again(self) -> None:
        """Run a search that was cancelled. Its lower bound stays on screen meanwhile."""
        if self._asked is not None and not self.searching:
            self._compare(self._asked)

    def apply(self, remedy: Remedy) -> None:
        options = self.state.options.changed(remedy.changes)
        self.edit(remedy.label, replace(self.state, options=options))

    def cancel(self) -> None:
        """Stop what the progress bar shows. A lower bound that was found is still drawn."""
        keeps_bound = self.searching and self.session.answer is not None
        for job in self.shown_jobs:
            if not (job.key == LAY_OUT and keeps_bound):
                self.runner.cancel(job.key)

    def _step(self, change: Callable[[], None], new_trees: bool = False) -> None:
        self.edited.emit()
        change()
        if self.state.question != self._asked:
            self._new_trees = new_trees
        self._follow_state()

    def _follow_state(self) -> None:
        question = self.state.question
        if question != self._asked:
            self._asked = question
            for key in (COMPARE, LAY_OUT):
                self.runner.discard(key)
            self.findings.discard()
            if question is not None and self.session.answer is None:
                self._compare(question)
        self._draw()
        self.state_changed.emit()

    def _compare(self, question: Question) -> None:
        def work(control: Control) -> Comparison:
            control.begin("Comparing")
            on_bound = partial(self.runner.post, control, found)
            return compare(*question, control=control, on_bound=on_bound)

        def found(comparison: Comparison) -> None:
            known = self.session.answer
            if known is None or comparison.exact or comparison.size > known.comparison.size:
                self._found(Answer(question, comparison))

        self.runner.start(COMPARE, work, found, failed=self._refuse, cancelled=self._stopped)

    def _found(self, answer: Answer) -> None:
        self.session.record(answer)
        self._draw()

    def _draw(self) -> None:
        answer, view, scene = self.session.answer, self.state.view, self.scene
        if self.state.question is None:
            self._show(None)
        elif answer is None:
            return
        elif scene is not None and scene.answer is answer and scene.layout.view == view:
            self.runner.discard(LAY_OUT)
            self.session.settle()
            self.findings.start_next()
        # A stream of better bounds must not keep restarting the layout, or none would be seen.
        elif not self.runner.is_running(LAY_OUT) or self._drawing != view:
            self._drawing = view
            refresh = scene is not None and scene.answer.question == answer.question
            self.runner.start(
                LAY_OUT,
                partial(prepare_scene, answer, view),
                self._show,
                failed=self._give_up,
                cancelled=self._fall_back,
                quiet=refresh and scene is not None and scene.layout.view == view,
            )

    def _show(self, scene: Scene | None) -> None:
        self.session.settle()
        if scene is not self.scene:
            self.scene = scene
            self.scene_changed.emit()
        if scene is not None:
            self._draw()

    def _stopped(self) -> None:
        if self.session.answer is None:
            self._fall_back()
            self.told.emit("The comparison was cancelled.")

    def _refuse(self, message: str) -> None:
        state, label = self.state, self.session.history.undo_label
        plain = Options(links=state.options.links)
        self.session.rule_out(state.question)
        if self._new_trees and state.options != plain:
            # Options chosen for the old tree, such as its outgroup, must not bar a new one.
            self.session.fall_back()
            self.edit(label, replace(state, options=plain))
            self.warned.emit(f"The options were reset, as they do not suit the new tree. {message}")
        else:
            self._give_up(message)

    def _give_up(self, message: str) -> None:
        self._fall_back()
        self.refused.emit(message)

    def _fall_back(self) -> None:
        before = self.state
        self.session.fall_back()
        if self.state != before:
            self._follow_state()
