"""The scripts' decisions, on a made-up checkout. Running them for real is CI's first step."""

import ast
import os
import re
import runpy
import subprocess
import tomllib
from importlib import util
from pathlib import Path

import pytest

TOP = Path(__file__).parents[2]


@pytest.fixture
def tasks(tmp_path):
    spec = util.spec_from_file_location("tasks", TOP / "scripts" / "tasks.py")
    module = util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.TOP, module.VENV, module.calls = tmp_path, tmp_path, []
    module.call = lambda *words, **_: module.calls.append(words)
    return module


def test_an_old_python_can_read_the_script():
    source = (TOP / "scripts" / "tasks.py").read_text(encoding="utf-8")
    assert ast.parse(source, feature_version=(3, 7)).body


@pytest.mark.parametrize(("windows", "suffix"), [(False, ".cp311.so"), (True, ".cp311.pyd")])
def test_the_engine_is_compiled_when_it_is_missing_or_stale(tasks, tmp_path, windows, suffix):
    def compiles():
        tasks.calls.clear()
        tasks.compile_engine()
        return bool(tasks.calls)

    def make(*names):
        for name in names:
            (tmp_path / name).touch()
            os.utime(tmp_path / name, (1e9, 1e9))

    tasks.WINDOWS = windows
    (tmp_path / "engine").mkdir()
    make("setup.py", "engine/a.py", "engine/a.pxd", f"engine/_runtime{suffix}")
    assert compiles() and compiles()
    make(f"engine/a{suffix}", f"engine/gone{suffix}")
    assert not compiles()
    assert not (tmp_path / f"engine/gone{suffix}").exists()
    os.utime(tmp_path / "engine/a.py", (2e9, 2e9))
    assert compiles()


def test_other_versions_serve_where_the_pinned_ones_cannot(tasks, capsys):
    def attempt(*words):
        tasks.calls.append(words)
        return subprocess.CompletedProcess(words, "constraints.txt" in words)

    tasks.attempt = attempt
    tasks.pip_install("python", "numpy")
    assert ["constraints.txt" in words for words in tasks.calls] == [True, False]
    assert "constraints.txt" in capsys.readouterr().err


def test_every_dependency_has_a_lowest_version_to_test():
    lowest = runpy.run_path(str(TOP / "scripts" / "lowest_versions.py"))["lowest_versions"]()
    project = tomllib.loads((TOP / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    names = [pin.split("==")[0] for pin in lowest]
    assert len(names) == len(set(names))
    assert {re.match(r"[\w.-]+", each)[0] for each in project["dependencies"]} <= set(names)
