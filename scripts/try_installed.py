"""Use an installed mastgui as a newcomer would: open the example, then export a figure."""

import sys
import time
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import mastgui
from mastgui.app.main import application
from mastgui.app.window import MainWindow
from mastgui.figure.export.files import export_figure


def main() -> None:
    assert Path(mastgui.__file__).is_relative_to(sys.prefix), "this is not the installed copy"
    app = application()
    window = MainWindow()
    window.show()
    QTest.mouseClick(window.workspace.welcome.example_button, Qt.MouseButton.LeftButton)
    deadline = time.monotonic() + 60
    while window.controller.scene is None or window.runner.jobs:
        assert time.monotonic() < deadline, "the example did not open"
        app.processEvents()
        time.sleep(0.01)
    layout = window.controller.scene.layout
    assert 0 < layout.comparison.size < layout.comparison.shared
    for suffix in "svg", "pdf", "png", "tiff":
        figure = Path(f"example.{suffix}")
        export_figure(layout, figure)
        assert figure.stat().st_size > 5_000, f"{figure} is nearly empty"
    assert layout.comparison.headline in Path("example.svg").read_text(encoding="utf-8")
    window.close()


if __name__ == "__main__":
    main()
