import threading

import pytest

from mastgui.app.jobs import JobRunner
from mastgui.common import InputError


@pytest.fixture
def runner(qapp):
    runner = JobRunner()
    yield runner
    runner.close()


def until_cancelled(control):
    while not control.cancelled:
        threading.Event().wait(0.001)
    return "too late"


def test_work_runs_on_a_worker_and_its_results_on_the_gui_thread(runner, qtbot):
    seen = []

    def note(value):
        seen.append((value, threading.current_thread() is threading.main_thread()))

    def work(control):
        note("working")
        runner.post(control, note, "half")
        return "done"

    runner.start("job", work, note)
    qtbot.waitUntil(lambda: not runner.jobs)
    assert seen == [("working", False), ("half", True), ("done", True)]


def test_a_replaced_job_reports_nothing(runner, qtbot):
    seen = []

    def stale(control):
        runner.post(control, seen.append, "stale")
        return until_cancelled(control)

    runner.start("job", stale, seen.append, cancelled=lambda: seen.append("cancelled"))
    runner.start("job", lambda _: "new", seen.append)
    qtbot.waitUntil(lambda: not runner.jobs)
    runner.close()
    qtbot.wait(1)
    assert seen == ["new"]


def test_cancel_answers_at_once_and_drops_the_result(runner, qtbot):
    seen = []
    runner.start("job", until_cancelled, seen.append, cancelled=lambda: seen.append("cancelled"))
    runner.cancel("job")
    assert seen == ["cancelled"]
    runner.close()
    qtbot.wait(1)
    assert seen == ["cancelled"]


@pytest.mark.parametrize(
    ("error", "message"), [(InputError("bad file"), "bad file"), (MemoryError(), "enough memory")]
)
def test_an_expected_failure_becomes_a_message(runner, qtbot, error, message):
    def work(_):
        raise error

    with qtbot.waitSignal(runner.refused) as refusal:
        runner.start("job", work, print)
    assert message in refusal.args[0]


def test_an_unexpected_error_is_raised_on_the_gui_thread(runner, qtbot):
    with qtbot.captureExceptions() as caught:
        runner.start("job", lambda _: 1 / 0, print)
        qtbot.waitUntil(lambda: not runner.jobs)
    assert [kind for kind, _, _ in caught] == [ZeroDivisionError]


def test_a_closed_runner_starts_nothing(runner):
    runner.close()
    runner.start("job", until_cancelled, print)
    assert runner.jobs == []
