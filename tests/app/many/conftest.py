import pytest


@pytest.fixture
def many(app):
    from tests.app.many.panel_driver import Many

    return Many(app)
