"""The Help menu."""

from string import Template

from PySide6.QtCore import QByteArray, Qt, QUrl
from PySide6.QtGui import QAction, QColor, QImage, QPainter, QTextDocument
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QDialog, QMenu, QMessageBox, QTextBrowser, QWidget

import engine
from mastgui.app.menus.actions import Key, add_action
from mastgui.app.picture.screen import screen_style
from mastgui.app.widgets.basic import STRETCH, button, column, row
from mastgui.app.widgets.theme import RESOURCES, app_icon
from mastgui.common import VERSION
from mastgui.common.platforms import native_keys
from mastgui.figure.style import Style


def two_readings(style: Style, density: float) -> QImage:
    """The small picture that explains the switch at the headline."""
    drawing = Template((RESOURCES / "two-readings.svg").read_text(encoding="utf-8"))
    colours = {"agree": style.agree, "conflict": style.conflict, "text": style.text}
    renderer = QSvgRenderer(QByteArray(drawing.substitute(colours).encode()))
    image = QImage(renderer.defaultSize() * density, QImage.Format.Format_RGB32)
    image.fill(QColor(style.background))
    with QPainter(image) as painter:
        renderer.render(painter)
    image.setDevicePixelRatio(density)
    return image


class HelpDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Reading the Picture")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(680, 600)
        self.text = QTextBrowser()
        self.text.setAccessibleName("Help")
        self.text.document().setDocumentMargin(18)
        picture = two_readings(screen_style(), self.devicePixelRatioF())
        kind = QTextDocument.ResourceType.ImageResource
        self.text.document().addResource(kind, QUrl("two-readings"), picture)
        page = (RESOURCES / "help.html").read_text(encoding="utf-8")
        self.text.setHtml(native_keys(page.format(style=screen_style())))
        self.setLayout(
            column(self.text, row(STRETCH, button("Close", self.close)), margins=(10, 10))
        )


class HelpActions:
    def __init__(self, menu: QMenu, window: QWidget) -> None:
        self._window = window
        add_action(menu, "&Reading the Picture", self._explain, ["F1", Key.HelpContents])
        add_action(menu, "&About mastgui", self._about).setMenuRole(QAction.MenuRole.AboutRole)

    def _explain(self) -> None:
        dialog = self._window.findChild(HelpDialog) or HelpDialog(self._window)
        dialog.show()
        dialog.raise_()

    def _about(self) -> None:
        box = QMessageBox(self._window, textFormat=Qt.TextFormat.PlainText)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.setWindowTitle("About mastgui")
        box.setIconPixmap(app_icon().pixmap(64, 64))
        speed = "compiled" if engine.is_compiled() else "slow, uncompiled"
        box.setText(f"mastgui {VERSION}, with the {speed} engine")
        box.setInformativeText(
            "Finds the maximum agreement subtree of two phylogenetic trees, with the algorithm of "
            "Kao, Lam, Sung and Ting. File > Export Data > Methods Paragraph has the full citation."
        )
        box.open()
