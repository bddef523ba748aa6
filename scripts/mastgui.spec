# The PyInstaller recipe that scripts/bundle runs, in an environment with mastgui installed.
from importlib.resources import files

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

analysis = Analysis(
    [str(files("mastgui") / "__main__.py")],
    datas=collect_data_files("mastgui.resources"),
    # Compiled modules and lazy imports hide what they import.
    hiddenimports=collect_submodules("engine") + collect_submodules("mastgui"),
    excludes=[
        "Cython",
        "cython",
        "PySide6.QtNetwork",
        "PySide6.QtQml",
        "PySide6.QtQuick",
        "pyqtgraph.examples",
        "pyqtgraph.opengl",
        "setuptools",
        "tkinter",
    ],
)
program = EXE(PYZ(analysis.pure), analysis.scripts, exclude_binaries=True, name="mastgui")
COLLECT(program, analysis.binaries, analysis.datas, name="mastgui")
