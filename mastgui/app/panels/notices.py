"""Which notices stand above the picture, and in what order."""

from collections.abc import Callable
from pathlib import Path

import engine
from mastgui.analysis.notice import Topic, as_notice
from mastgui.app.controller import Controller
from mastgui.app.model.wording import notices_of
from mastgui.app.widgets.notice_bar import NoticeBar, Offer, has_button
from mastgui.common.platforms import slow_engine_advice
from mastgui.common.wording import listed

_SLOW_ENGINE = (
    "mastgui is running its slow engine: the results are the same, but large trees take far "
    f"longer. {slow_engine_advice()}."
)


class Notices(NoticeBar):
    def __init__(self, controller: Controller, reload: Callable[[], object]) -> None:
        super().__init__("Notices")
        self._controller, self._reload = controller, reload
        self._standing = () if engine.is_compiled() else (_SLOW_ENGINE,)
        self._changed: tuple[str, ...] = ()
        self._found: tuple[str, ...] = ()
        self._seen: set[str] = set()
        self.remedy_chosen.connect(controller.apply)
        controller.edited.connect(self._note_seen)
        controller.scene_changed.connect(self._follow_scene)

    def offer_reload(self, paths: tuple[Path, ...]) -> None:
        names = listed([path.name for path in paths[:3]], len(paths))
        text = f"{names} {'has' if len(paths) == 1 else 'have'} changed on disk."
        self._changed = (Offer(text, "Reload (F5)", self._reload),) if paths else ()
        self.refresh()

    def refresh(self) -> None:
        lines = (*self._changed, *self._found, *self._standing)
        if set(lines) != set(self.lines):  # The same ones stay dismissed.
            self.show_lines(sorted(lines, key=self._urgency))

    def _follow_scene(self) -> None:
        state, scene = self._controller.state, self._controller.scene
        self._found = (*scene.notices, *notices_of(state, scene.comparison)) if scene else ()
        self.refresh()

    def _note_seen(self) -> None:
        self._seen = set(self.lines)

    def _urgency(self, line: str) -> tuple[int, ...]:
        """What the last edit brought comes first, and of that, what a button can settle."""
        topic = as_notice(line).topic
        return (
            line not in self._changed,
            topic is not Topic.DOUBTFUL_SUPPORTS,  # The headline may mean nothing.
            line in self._seen,
            topic is not Topic.ZERO_LENGTHS,
            not has_button(line),
        )
