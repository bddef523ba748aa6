"""Workers let the window paint first, but never wait for it for ever."""

import threading

from mastgui.common import chunks
from mastgui.common.chunks import PAINTING, wait_for_frame


def test_a_worker_waits_until_the_frame_is_painted(monkeypatch):
    monkeypatch.setattr(chunks, "_LONGEST_WAIT", 60)
    worker = threading.Thread(target=wait_for_frame)
    with PAINTING:
        worker.start()
        worker.join(0.02)
        assert worker.is_alive()
    worker.join(30)
    assert not worker.is_alive()


def test_a_worker_goes_on_if_the_window_is_waiting_for_it():
    waited = []
    worker = threading.Thread(target=lambda: waited.append(wait_for_frame()))
    with PAINTING:
        worker.start()
        worker.join(30)
        assert not worker.is_alive()
    assert waited == [False] and wait_for_frame()
