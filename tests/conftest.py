import os
import sys
from importlib.machinery import SOURCE_SUFFIXES, FileFinder, SourceFileLoader
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

PACKAGES = [Path(__file__).resolve().parents[1] / name for name in ("engine", "mastgui")]


def pytest_addoption(parser):
    parser.addoption("--interpreted", action="store_true", help="ignore the compiled modules")


def source_finder(folder):
    if not any(Path(folder).is_relative_to(package) for package in PACKAGES):
        raise ImportError
    return FileFinder(folder, (SourceFileLoader, SOURCE_SUFFIXES))


# Not in a hook: pytest imports other conftest files, and with them the engine, before any runs.
if "--interpreted" in sys.argv:
    sys.path_hooks.insert(0, source_finder)
