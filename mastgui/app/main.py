"""Starts the app."""

import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from mastgui.app.error_report import ErrorReport
from mastgui.app.responsiveness import Responsiveness
from mastgui.app.window import MainWindow
from mastgui.common import VERSION


def application() -> QApplication:
    app = QApplication.instance() or QApplication(["mastgui"])
    assert isinstance(app, QApplication)
    app.setApplicationName("mastgui")
    app.setApplicationVersion(VERSION)
    app.setDesktopFileName("mastgui")
    app.setStyle("Fusion")
    return app


def open_window() -> MainWindow:
    """Show a window, with the process set up to serve it."""
    window = MainWindow()
    sys.excepthook = ErrorReport(window).excepthook
    Responsiveness(window.runner)
    window.show()
    return window


def run(paths: Sequence[str | os.PathLike[str]] = ()) -> int:
    app = application()
    window = open_window()
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    window.opener.open_paths([Path(path) for path in paths])
    try:
        return app.exec()
    finally:
        window.runner.close()
        sys.excepthook = sys.__excepthook__
