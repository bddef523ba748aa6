"""The toolbar: the menus' commonest actions, and Find."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSizePolicy, QToolBar, QToolButton, QWidget


def make_toolbar(groups: Sequence[Sequence[QAction | QWidget]], named: set[QAction]) -> QToolBar:
    """A widget takes up the spare room. The `named` actions show their text beside the icon."""
    toolbar = QToolBar("Toolbar", movable=False, iconSize=QSize(20, 20))
    toolbar.toggleViewAction().setVisible(False)
    for index, group in enumerate(groups):
        if index and not isinstance(groups[index - 1][-1], QWidget):
            toolbar.addSeparator()
        for item in group:
            if isinstance(item, QWidget):
                item.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
                toolbar.addWidget(item)
            else:
                _add_button(toolbar, item, named=item in named)
    return toolbar


def _add_button(toolbar: QToolBar, action: QAction, *, named: bool) -> None:
    toolbar.addAction(action)
    button = toolbar.widgetForAction(action)
    assert isinstance(button, QToolButton)
    button.setAccessibleName(action.iconText())
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    if named:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
