"""A failed write leaves the older file whole, and nothing else behind."""

import errno
import os

import pytest

from engine.runtime.control import Cancelled, Control
from mastgui.formats.io.atomic import atomic_write, write_text
from tests.formats.helpers import refusal


@pytest.fixture
def old(tmp_path):
    (tmp_path / "out.nwk").write_text("old")
    return tmp_path / "out.nwk"


def assert_only(path, text):
    assert (list(path.parent.iterdir()), path.read_text()) == ([path], text)


def test_the_file_changes_at_the_end_and_keeps_its_mode(old):
    old.chmod(0o640)
    mode = old.stat().st_mode
    with atomic_write(old) as draft:
        draft.write_text("new")
        assert (draft.suffix, old.read_text()) == (".nwk", "old")
    assert_only(old, "new")
    assert old.stat().st_mode == mode


def test_a_full_disk(old):
    def pieces():
        yield "half"
        raise OSError(errno.ENOSPC, "No space left on device")

    assert f"{old}: no space left" in refusal(write_text, old, pieces())
    assert_only(old, "old")


def test_cancel(old):
    control = Control()

    def pieces():
        yield "half"
        control.cancel()

    with pytest.raises(Cancelled):
        write_text(old, pieces(), control)
    assert_only(old, "old")


def test_a_read_only_file(old, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)  # Modes do not bind the superuser.
    assert "read-only" in refusal(write_text, old, ["new"])
    assert_only(old, "old")


def test_bad_places(tmp_path):
    assert "folder does not exist" in refusal(write_text, tmp_path / "absent/out", ["x"])
    assert "is a folder" in refusal(write_text, tmp_path, ["x"])


@pytest.mark.skipif(os.name == "nt", reason="links need privileges")
def test_a_link_stays_a_link(old):
    link = old.with_name("link")
    link.symlink_to(old)
    write_text(link, ["new"])
    assert link.is_symlink() and old.read_text() == "new"
