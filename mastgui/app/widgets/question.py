"""A question in a box, which does not block the event loop."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget


class Answer(NamedTuple):
    label: str
    act: Callable[[], object]
    role: QMessageBox.ButtonRole = QMessageBox.ButtonRole.AcceptRole


def ask(parent: QWidget, title: str, text: str, *answers: Answer) -> None:
    """Cancel is always offered. Enter gives the first answer, unless that one destroys."""
    box = QMessageBox(parent, textFormat=Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setWindowTitle(title)
    box.setText(text)
    buttons = {box.addButton(each.label, each.role): each.act for each in answers}
    cancel = box.addButton(QMessageBox.StandardButton.Cancel)
    destroys = [each.role == QMessageBox.ButtonRole.DestructiveRole for each in answers]
    box.setIcon(QMessageBox.Icon.Warning if any(destroys) else QMessageBox.Icon.Question)
    box.setDefaultButton(cancel if destroys[0] else next(iter(buttons)))
    for button, act in buttons.items():
        button.clicked.connect(lambda *_, act=act: act())
    box.open()
