"""The File menu's ways to take the result away. Every one runs on a worker."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from weakref import WeakKeyDictionary

from PySide6.QtCore import SignalInstance
from PySide6.QtGui import QAction, QGuiApplication, QImage
from PySide6.QtWidgets import QMenu

from engine.runtime.control import Control
from mastgui.app.controller import Controller, Scene
from mastgui.app.menus.actions import Key, add_action
from mastgui.app.menus.file_dialogs import FileDialogs
from mastgui.app.model.state import SIDES
from mastgui.app.picture.view import PictureView
from mastgui.app.settings import Settings
from mastgui.describe.methods import methods_text
from mastgui.figure.export.files import export_figure, figure_image
from mastgui.figure.page import Page
from mastgui.outputs import data
from mastgui.outputs.saved import Saved, save_comparison
from mastgui.phylogeny import Phylogeny

Writer = Callable[[Path, Control], tuple[str, ...] | None]
"""Writes a file, and returns any notices."""

_WRITE = "write "
_TREES = {"nwk": "Newick", "nex": "NEXUS"}
_TABLES = {"csv": "Comma-separated table", "tsv": "Tab-separated table"}


class ExportActions:
    def __init__(
        self,
        menu: QMenu,
        controller: Controller,
        canvas: PictureView,
        dialogs: FileDialogs,
        settings: Settings,
    ) -> None:
        self._controller, self._canvas = controller, canvas
        self._dialogs, self._settings = dialogs, settings
        self._waiting: Callable[[], object] | None = None
        self._actions: list[QAction] = []
        self._titles: WeakKeyDictionary[Phylogeny, str] = WeakKeyDictionary()
        """Those typed for a figure. Each stays with its tree, on whichever side."""
        self._add(menu, "&Save Comparison…", self._save, Key.Save)
        tip = "Save a figure as SVG, PDF, PNG or TIFF"
        self.image = self._add(
            menu, "&Export Image…", self._ask_image, "Ctrl+E", picture="export", tip=tip
        )
        self.image.setIconText("Export image")
        self._add(menu, "Copy &Image", self._copy_image, "Ctrl+Shift+C")
        self._add_data_items(menu.addMenu("Export &Data"))
        controller.scene_changed.connect(self._refresh)
        self._refresh()

    def _add_data_items(self, menu: QMenu) -> None:
        for side, name in enumerate(SIDES):
            text = f"Agreement Subtree, with the &{name.title()} Tree's Lengths…"
            self._add(menu, text, partial(self._export_subtree, side))
        self._add(menu, "&Both Trees, in the Displayed Order…", self._export_trees)
        self._add(menu, "&Taxon Table…", self._export_table)
        self._add(menu, "&Methods Paragraph…", self._export_methods)
        self._add(menu, "&Copy Methods Paragraph", self._copy_methods)

    def _add(
        self, menu: QMenu, text: str, run: Callable[[Scene], object], *keys: str | Key, **looks: str
    ) -> QAction:
        def triggered() -> None:
            if self._controller.scene is not None:
                run(self._controller.scene)

        self._actions.append(add_action(menu, text, triggered, keys, **looks))
        return self._actions[-1]

    def _refresh(self) -> None:
        for action in self._actions:
            action.setEnabled(self._controller.scene is not None)

    def _save(self, scene: Scene) -> None:
        rows = None if self._canvas.rows.is_fitted else self._canvas.rows.span
        saved = Saved(*scene.answer.question, scene.layout.view, rows)

        def chosen(path: Path) -> None:
            self._write(
                partial(save_comparison, saved), path, lambda: self._settings.add_recent((path,))
            )

        self._dialogs.ask_save("Save Comparison", _stem(scene), {"mast": "Comparison"}, chosen)

    def _export_subtree(self, side: int, scene: Scene) -> None:
        def write(path: Path, control: Control) -> None:
            data.write_subtree(scene.comparison, path, side, control)

        self._ask(scene, "Agreement Subtree", _TREES, write)

    def _export_trees(self, scene: Scene) -> None:
        self._ask(scene, "Trees", _TREES, partial(data.write_displayed_trees, scene.layout))

    def _export_table(self, scene: Scene) -> None:
        self._ask(scene, "Taxa", _TABLES, partial(data.write_table, scene.layout))

    def _export_methods(self, scene: Scene) -> None:
        self._ask(scene, "Methods", {"txt": "Text"}, partial(data.write_methods, scene.comparison))

    def _ask(self, scene: Scene, what: str, kinds: Mapping[str, str], write: Writer) -> None:
        stem = f"{_stem(scene)}-{what.lower().replace(' ', '-')}"
        self._dialogs.ask_save(f"Export {what}", stem, kinds, partial(self._write, write))

    def _write(self, write: Writer, path: Path, then: Callable[[], object] | None = None) -> None:
        controller = self._controller

        def work(control: Control) -> tuple[str, ...]:
            control.begin(f"Writing {path.name}")
            return write(path, control) or ()

        def done(notices: tuple[str, ...]) -> None:
            controller.told.emit(" ".join([f"Saved {path}.", *notices]))
            if then is not None:
                then()
            if self._waiting is not None and not self._writing:
                self._waiting()

        def end(signal: SignalInstance, message: str) -> None:
            self._waiting = None  # The window stays, to say what happened.
            signal.emit(message)

        controller.runner.start(
            f"{_WRITE}{path}",
            work,
            done,
            failed=partial(end, controller.refused),
            cancelled=partial(end, controller.told, f"Cancelled: {path.name} was not written."),
        )

    @property
    def _writing(self) -> bool:
        return any(job.key.startswith(_WRITE) for job in self._controller.runner.jobs)

    def finish_before(self, close: Callable[[], object]) -> bool:
        """Whether closing must wait for a file. Asking a second time gives the file up."""
        if self._waiting is not None or not self._writing:
            return False
        self._waiting = close
        self._controller.told.emit("The window will close as soon as the file is written.")
        return True

    def _page(self, scene: Scene) -> Page:
        left, right = (self._titles.get(tree, "") for tree in scene.trees)
        return replace(Page.from_settings(self._settings.get("page", "")), titles=(left, right))

    def _ask_image(self, scene: Scene) -> None:
        from mastgui.app.export.dialog import ExportDialog  # The window opens sooner without it.

        def accepted() -> None:
            path, page = dialog.path, dialog.page
            self._settings.set("page", page.to_settings())
            self._titles.update(zip(scene.trees, page.titles, strict=True))
            self._dialogs.remember(path)
            self._dialogs.guard(path, partial(self._write, partial(write, page), path))

        def write(page: Page, path: Path, control: Control) -> tuple[str, ...]:
            return export_figure(scene.layout, path, page, control)

        dialog = ExportDialog(
            scene.layout,
            self._controller.runner,
            rows=self._canvas.rows.span,
            page=self._page(scene),
            stem=self._dialogs.folder / _stem(scene),
            parent=self._canvas.window(),
        )
        dialog.accepted.connect(accepted)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _copy_image(self, scene: Scene) -> None:
        def done(image: QImage) -> None:
            QGuiApplication.clipboard().setImage(image)
            self._controller.told.emit("Copied the image to the clipboard.")

        self._controller.runner.start(
            "copy", partial(figure_image, scene.layout, self._page(scene)), done
        )

    def _copy_methods(self, scene: Scene) -> None:
        def done(text: str) -> None:
            QGuiApplication.clipboard().setText(text)
            self._controller.told.emit("Copied the methods paragraph to the clipboard.")

        self._controller.runner.start("copy", lambda _: methods_text(scene.comparison), done)


def _stem(scene: Scene) -> str:
    titles = (tree.title.partition(".")[0][:40] for tree in scene.trees)
    return re.sub(r"\W+", "-", "-vs-".join(dict.fromkeys(titles))).strip("-") or "comparison"
