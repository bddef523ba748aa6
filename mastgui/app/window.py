"""The main window, which only joins the parts together."""

from PySide6.QtCore import QByteArray, QEvent, QSize
from PySide6.QtGui import QAction, QCloseEvent, QGuiApplication
from PySide6.QtWidgets import QMainWindow

from mastgui.app.controller import Controller
from mastgui.app.documents.recovery import Recovery
from mastgui.app.documents.saving import SaveActions
from mastgui.app.documents.watcher import Watcher
from mastgui.app.export.actions import ExportActions
from mastgui.app.export.writer import FileWriter
from mastgui.app.jobs import JobRunner
from mastgui.app.menus.actions import Key, add_action
from mastgui.app.menus.context import ContextMenu
from mastgui.app.menus.edit_menu import EditActions
from mastgui.app.menus.file_dialogs import FileDialogs
from mastgui.app.menus.go_menu import GoActions
from mastgui.app.menus.help_menu import HelpActions
from mastgui.app.menus.open_menu import OpenActions
from mastgui.app.menus.view_menu import ViewActions
from mastgui.app.model.state import State
from mastgui.app.opening.drops import Drops
from mastgui.app.opening.opener import Opener
from mastgui.app.panels.find_box import FindBox
from mastgui.app.panels.status_bar import StatusBar
from mastgui.app.selection import Selection
from mastgui.app.settings import Settings
from mastgui.app.toolbar import ToolBar
from mastgui.app.widgets.question import ask
from mastgui.app.widgets.theme import app_icon
from mastgui.app.workspace import Workspace
from mastgui.common.chunks import PAINTING

_DRAWING = frozenset({QEvent.Type.UpdateRequest, QEvent.Type.LayoutRequest})
"""Qt lays out and paints all the window's widgets in answer to these."""


class MainWindow(QMainWindow):
    def __init__(self, settings: Settings | None = None) -> None:
        super().__init__()
        self.settings = settings or Settings()
        self.runner = JobRunner(self)
        self.controller = Controller(self.runner, State(view=self.settings.view), self)
        self.selection = Selection(self.controller)
        self.opener = Opener(self.controller)
        self.workspace = Workspace(self.controller, self.selection, self.opener, self.settings)
        self.canvas = self.workspace.picture.canvas
        self.find_box = FindBox(self.controller, self.selection)
        self.status = StatusBar(self.controller)
        self.setCentralWidget(self.workspace)
        self.setStatusBar(self.status)
        self.writer = FileWriter(self.controller)
        self._make_menus()
        self._make_toolbar()
        self.drops = Drops(self, self.workspace, self.opener)
        self._guard_work()
        self._connect()
        self._restore()

    def _make_menus(self) -> None:
        controller, add_menu = self.controller, self.menuBar().addMenu
        dialogs = FileDialogs(self, self.settings, self.opener.inputs)
        files = add_menu("&File")
        self.opening = OpenActions(files, self.opener, dialogs, self.settings)
        files.addSeparator()
        means = controller, self.canvas, self.writer, dialogs, self.settings
        self.saving, self.exporting = SaveActions(files, *means), ExportActions(files, *means)
        files.addSeparator()
        add_action(files, "&Close Comparison", self.opener.close_trees, [Key.Close])
        leave = add_action(files, "&Quit", self.close, ["Ctrl+Q", Key.Quit])
        leave.setMenuRole(QAction.MenuRole.QuitRole)
        self.editing = EditActions(add_menu("&Edit"), controller, self.opener)
        self.viewing = ViewActions(add_menu("&View"), controller, self.workspace, self.settings)
        self.going = GoActions(add_menu("&Go"), controller, self.canvas, self.find_box)
        self.helping = HelpActions(add_menu("&Help"), self)
        self.context_menu = ContextMenu(controller, self.canvas)

    def _make_toolbar(self) -> None:
        edit, view, go = self.editing, self.viewing, self.going
        opener, export = self.opening.open, self.exporting.image
        groups = (
            (opener, edit.swap, edit.undo, edit.redo),
            (view.zoom_out, view.zoom_in, view.fit),
            (view.centroid_paths,),
            (go.previous, go.next),
            (self.find_box,),
            (export, view.panel),
        )
        named = {opener, edit.swap, view.fit, view.centroid_paths, go.next, export}
        self.addToolBar(ToolBar(groups, named))

    def _guard_work(self) -> None:
        controller, workspace = self.controller, self.workspace
        # Nobody waits for these jobs, so they are kept apart from those that the window shows.
        self._chores = JobRunner(self)
        self.watcher = Watcher(controller, self._chores)
        self.watcher.changed.connect(workspace.offer_reload)
        folder = self.settings.drafts_folder
        self.recovery = Recovery(folder, controller, self._chores, self.saving.snapshot)
        self.recovery.offer(workspace.recovered, self.opener)
        self.opener.losing.connect(self.saving.before_losing)
        self._may_close = False

    def _connect(self) -> None:
        workspace, panel = self.workspace, self.workspace.panel
        workspace.welcome.open_asked.connect(self.opening.ask_trees)
        workspace.welcome.example_asked.connect(self.opener.open_example)
        workspace.no_shared_names.table_asked.connect(self.opening.ask_name_table)
        workspace.picture.described.connect(self.status.details.setText)
        workspace.picture.menu_asked.connect(self.context_menu.show_for_picture)
        workspace.many.taxon_chosen.connect(self.find_box.look_for)
        panel.comparison.table_asked.connect(self.opening.ask_name_table)
        panel.table.menu_asked.connect(self.context_menu.show_for_entries)
        self.opener.saved_opened.connect(self.canvas.expect)
        self.opener.tables.asked.connect(lambda text, answers: ask(self, "Table", text, *answers))
        self.find_box.left.connect(self.canvas.setFocus)
        self.controller.state_changed.connect(self._retitle)
        self.controller.saved.connect(self._retitle)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._restyle)

    def _restore(self) -> None:
        self.setWindowIcon(app_icon())
        self._retitle()
        self._restyle()
        geometry = self.settings.get("geometry", "").encode("ascii", "ignore")
        if not self.restoreGeometry(QByteArray.fromBase64(geometry)):
            room = self.screen().availableSize() - QSize(0, 40)  # The title bar needs some.
            self.resize(QSize(1400, 900).boundedTo(room))
        self.workspace.welcome.example_button.setFocus()

    def _restyle(self) -> None:
        self.viewing.restyle()

    def _retitle(self) -> None:
        state = self.controller.state
        title = state.title.replace("[*]", "[*][*]")  # Qt's place for the modified mark.
        self.setWindowTitle(f"{title}[*] – mastgui" if title else "mastgui")
        self.setWindowFilePath(str(state.document.path or ""))
        self.setWindowModified(state.is_modified)

    def event(self, event: QEvent) -> bool:
        if event.type() not in _DRAWING:
            return super().event(event)
        with PAINTING:
            return super().event(event)

    def close_unasked(self) -> None:
        """Close although there may be unsaved edits."""
        self._may_close = True
        self.close()

    def stop_jobs(self) -> None:
        self.runner.close()
        self._chores.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        agreed, self._may_close = self._may_close, False
        if self.writer.finish_before(self.close_unasked if agreed else self.close):
            event.ignore()
        elif self.controller.state.is_modified and not agreed:
            event.ignore()
            self.saving.before_losing(self.close_unasked)
        else:
            self._remember()
            self.stop_jobs()
            self.recovery.close()
            super().closeEvent(event)

    def _remember(self) -> None:
        self.settings.set("geometry", bytes(self.saveGeometry().toBase64().data()).decode())
        self.settings.view = self.controller.state.view
        self.settings.save()
