import gc
import threading

import pytest
from PySide6.QtCore import QSettings


@pytest.fixture(autouse=True)
def settings_path(tmp_path, monkeypatch):
    """No test may read or write the real user's settings."""
    path = tmp_path / "config" / "settings.json"
    monkeypatch.setenv("MASTGUI_SETTINGS", str(path))
    # Qt's file dialog keeps its own history.
    QSettings.setPath(
        QSettings.Format.NativeFormat, QSettings.Scope.UserScope, str(tmp_path / "qt")
    )
    return path


@pytest.fixture(autouse=True)
def no_leaked_jobs():
    """As in the app, garbage is collected on the GUI thread only."""
    gc.disable()
    yield
    gc.collect(0)
    gc.enable()
    assert [each.name for each in threading.enumerate() if each.name.startswith("job:")] == []


@pytest.fixture
def start_app(qtbot, tmp_path, no_leaked_jobs):
    from tests.app.driver import App

    started = []

    def start():
        started.append(App(qtbot, tmp_path))
        return started[-1]

    yield start
    for each in started:
        each.dispose()


@pytest.fixture
def app(start_app):
    """An empty window."""
    return start_app()


@pytest.fixture
def pair(app):
    """A window that compares two small trees, in which only X has moved."""
    from tests.app.driver import LEFT, RIGHT

    app.compare(LEFT, RIGHT)
    return app


@pytest.fixture
def tall(app):
    """A window that compares two trees too tall for their names to show."""
    from tests.app.driver import tall_pair

    app.compare(*tall_pair())
    return app
