"""The View menu."""

from functools import partial

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu

from mastgui.app.controller import Controller
from mastgui.app.menus.actions import Key, add_action, add_toggle
from mastgui.app.panels.picture_options import SWITCHES
from mastgui.app.settings import Settings
from mastgui.app.widgets.theme import THEMES, apply_theme
from mastgui.app.workspace import Workspace
from mastgui.common.platforms import shortcut

_ZOOM = 2.0
_CENTROID_TIP = (
    "Colour the centroid paths of both trees. A centroid path runs towards a leaf, always into "
    "the larger clade, and each clade that it passes by starts a path of the next level. The "
    "algorithm compares the trees along these paths. They do not change the result."
)


class ViewActions:
    def __init__(
        self, menu: QMenu, controller: Controller, workspace: Workspace, settings: Settings
    ) -> None:
        self._controller, self._workspace, self._settings = controller, workspace, settings
        self._add_switches(menu)
        menu.addSeparator()
        self._add_zooms(menu)
        menu.addSeparator()
        self._add_panels(menu)
        menu.addSeparator()
        self._add_themes(menu.addMenu("&Theme"))
        for signal in (controller.state_changed, controller.scene_changed, workspace.rearranged):
            signal.connect(self._refresh)
        self._refresh()

    def _add_switches(self, menu: QMenu) -> None:
        setter = self._controller.view_setter
        paths = setter("Centroid Paths", "centroid_paths")
        self.centroid_paths = add_toggle(
            menu, "&Centroid Paths", paths, ["Ctrl+K"], picture="paths", tip=_CENTROID_TIP
        )
        self.centroid_paths.setIconText("Centroid paths")
        self._switches = {"centroid_paths": self.centroid_paths} | {
            field: add_toggle(menu, text.title(), setter(text.title(), field))
            for field, (text, _) in SWITCHES.items()
        }
        unfold = partial(setter("Unfold All", "folded"), frozenset())
        self._unfold = add_action(menu, "&Unfold All Clades", unfold)

    def _add_zooms(self, menu: QMenu) -> None:
        add, canvas = partial(add_action, menu), self._workspace.picture.canvas
        closer, further = partial(canvas.zoom, _ZOOM), partial(canvas.zoom, 1 / _ZOOM)
        self.zoom_in = add("Zoom &In", closer, [Key.ZoomIn, "Ctrl+="], picture="zoom-in")
        self.zoom_out = add("Zoom &Out", further, [Key.ZoomOut], picture="zoom-out")
        names = add("Zoom to &Names", canvas.zoom_to_names, ["Ctrl+9"])
        self.fit = add("&Fit", canvas.rows.fit, ["Ctrl+0"], picture="fit", tip="Show all rows")
        self._zooms = self.zoom_in, self.zoom_out, names, self.fit

    def _add_panels(self, menu: QMenu) -> None:
        workspace = self._workspace
        self.panel = add_toggle(menu, "Side &Panel", workspace.show_panel, ["F9"], picture="panel")
        tabs = workspace.panel
        self._pages = [
            add_action(
                menu, tabs.tabText(tab), partial(workspace.show_tab, tab), [f"Ctrl+{tab + 1}"]
            )
            for tab in range(tabs.count())
        ]
        key = shortcut("Ctrl+M", on_mac="Ctrl+Shift+M")  # There, Cmd+M is Minimize.
        self.many = add_toggle(menu, "&Many Trees", workspace.many.show_panel, [key])

    def _add_themes(self, menu: QMenu) -> None:
        group, current = QActionGroup(menu), self._settings.get("theme", "system")
        for name, text in THEMES.items():
            action = group.addAction(add_action(menu, text, partial(self.choose_theme, name)))
            action.setCheckable(True)
            action.setChecked(name == (current if current in THEMES else "system"))

    def choose_theme(self, name: str) -> None:
        self._settings.set("theme", name)
        self.restyle()

    def restyle(self) -> None:
        apply_theme(self._settings.get("theme", "system"), self._workspace.window())

    def _refresh(self) -> None:
        view, shown = self._controller.state.view, self._controller.scene is not None
        for field, action in self._switches.items():
            action.setChecked(getattr(view, field))
        for action in (*self._switches.values(), *self._zooms, self.panel, *self._pages):
            action.setEnabled(shown)
        self._unfold.setEnabled(bool(view.folded))
        self.panel.setChecked(not self._workspace.panel.isHidden())
        self.many.setEnabled(self._workspace.many.has_trees)
        self.many.setChecked(not self._workspace.many.isHidden())
