"""The File menu's ways to get trees in."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMenu

from mastgui.app.menus.actions import Key, add_action
from mastgui.app.menus.file_dialogs import FileDialogs
from mastgui.app.model.state import SIDES
from mastgui.app.opening.opener import Opener
from mastgui.app.settings import Settings
from mastgui.app.widgets.basic import menu_text, tooltip


class OpenActions:
    def __init__(
        self, menu: QMenu, opener: Opener, dialogs: FileDialogs, settings: Settings
    ) -> None:
        self._opener, self._dialogs, self._settings = opener, dialogs, settings
        tip = "Open two tree files, or a saved comparison"
        self.open = add_action(menu, "&Open…", self.ask_trees, [Key.Open], picture="open", tip=tip)
        add_action(menu, "Open &Left Tree…", partial(self.ask_trees, 0), ["Ctrl+L"])
        add_action(menu, "Open &Right Tree…", partial(self.ask_trees, 1), ["Ctrl+R"])
        add_action(menu, "Open &Folder of Trees…", self.ask_folder)
        add_action(menu, "Open &Name Table…", self.ask_name_table)
        add_action(menu, "Open Ta&ble of Taxa…", self.ask_taxon_table)
        self.recent = menu.addMenu("Open Recen&t")
        self.recent.setToolTipsVisible(True)
        self.recent.aboutToShow.connect(self._list_recent)
        add_action(menu, "Open E&xample", opener.open_example)
        add_action(menu, "Reloa&d", opener.reload, ["F5"])
        opener.opened.connect(self._remember)

    def ask_trees(self, side: int | None = None) -> None:
        title = "Open Trees" if side is None else f"Open the {SIDES[side].title()} Tree"
        self._dialogs.ask_open(title, partial(self._opener.open_paths, side=side))

    def ask_folder(self) -> None:
        mode = QFileDialog.FileMode.Directory
        self._dialogs.ask_open("Open a Folder of Trees", self._opener.open_paths, mode)

    def ask_name_table(self) -> None:
        self._ask_table("Open a Name Table", "links")

    def ask_taxon_table(self) -> None:
        self._ask_table("Open a Table of Taxa", "taxa")

    def _ask_table(self, title: str, use: str) -> None:
        self._dialogs.ask_open(
            f"{title} (CSV, TSV or Excel)",
            lambda paths: self._opener.open_table(paths[0], use),
            QFileDialog.FileMode.ExistingFile,
        )

    def _remember(self, paths: tuple[Path, ...]) -> None:
        self._settings.add_recent(tuple(paths))
        self._dialogs.remember(paths[0])

    def _list_recent(self) -> None:
        self.recent.clear()
        for paths in self._settings.recent:
            text = "  and  ".join(menu_text(path.name, 40) for path in paths)
            action = add_action(self.recent, text, partial(self._opener.open_paths, paths))
            action.setToolTip(tooltip("\n".join(map(str, paths))))
        self.recent.addSeparator()
        clear = add_action(self.recent, "Clear the List", partial(self._settings.set, "recent", []))
        clear.setEnabled(bool(self._settings.recent))
