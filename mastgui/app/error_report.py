"""An unexpected error becomes a report to copy, and the app carries on."""

import platform
import traceback

import PySide6
from PySide6.QtGui import QFontDatabase, QGuiApplication
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from mastgui.app.widgets.basic import STRETCH, button, column, label, row
from mastgui.common import VERSION


def report_text(error: BaseException) -> str:
    return (
        f"mastgui {VERSION}, Python {platform.python_version()}, PySide6 {PySide6.__version__}, "
        f"{platform.platform()}\n\n{''.join(traceback.format_exception(error))}"
    )


class ErrorReport(QDialog):
    """One dialog serves every error, so a fault that repeats cannot bury the window."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Unexpected error")
        self.resize(640, 400)
        self.report = QPlainTextEdit(readOnly=True)
        self.report.setAccessibleName("Error report")
        self.report.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.copy_button = button("&Copy report", self._copy)
        explanation = label(
            "This is a fault in mastgui, not in your data. Your files are untouched and you can "
            "carry on. Please include this report if you tell us about it.",
            wrap=True,
        )
        buttons = row(STRETCH, self.copy_button, button("Close", self.close))
        self.setLayout(column(explanation, self.report, buttons, margins=(16, 16), spacing=10))

    def show_error(self, error: BaseException) -> None:
        if not self.isVisible():
            self.report.setPlainText(report_text(error))
            self.show()

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(self.report.toPlainText())
