"""What differs on Windows and macOS, as far as any system can show it."""

import errno
import json
import os
import sys
from pathlib import Path

import pytest

from mastgui.cli.main import main, version_text
from mastgui.common import platforms


@pytest.fixture(autouse=True)
def genes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("run [1]").mkdir()
    for name in "gene10", "gene2":
        Path(f"run [1]/{name}.tre").write_text("((a,b),(c,d));")
    Path("pair.nwk").write_text("((a,b),(c,'p*'));((a,c),(b,'p*'));")


def test_a_pattern_stands_for_its_files(capsys):
    assert main(["matrix", "--jobs", "1", "run [1]/*.tre"]) == 0
    assert capsys.readouterr().out.split("\n")[0].split("\t")[1:] == ["gene2.tre", "gene10.tre"]
    assert main(["compare", "--json", "run [1]/gene*"]) == 0
    assert json.loads(capsys.readouterr().out)["size"] == 4


@pytest.mark.parametrize("flag", ["--drop", "--dro"])
def test_the_value_of_a_flag_is_no_pattern(flag, capsys):
    assert main(["compare", "pai?.nwk", flag, "p*", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["shared"] == 3


def test_a_pattern_without_files_is_named(capsys):
    assert main(["matrix", "*.nex"]) == 2
    assert "*.nex" in capsys.readouterr().err


def test_two_outputs_that_differ_in_case_are_one_file_where_the_disk_says_so(monkeypatch, capsys):
    words = ["compare", "pair.nwk", "--table", "A.tsv", "--methods", "a.tsv"]
    if not Path("PAIR.NWK").exists():
        assert main(words) == 0
        monkeypatch.setattr(
            Path, "exists", lambda path: path.name.lower() in map(str.lower, os.listdir())
        )
    assert main(words) == 2
    assert "would both write" in capsys.readouterr().err


@pytest.mark.parametrize(("system", "status"), [("win32", 141), ("linux", 1)])
def test_windows_calls_a_closed_pipe_an_invalid_argument(system, status, monkeypatch):
    def write(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("mastgui.cli.main._dispatch", write)
    monkeypatch.setattr(sys, "platform", system)
    assert main([]) == status


@pytest.mark.parametrize(
    ("system", "compiler", "key"),
    [("linux", "gcc", "Ctrl"), ("win32", "Build Tools", "Ctrl"), ("darwin", "xcode-select", "Cmd")],
)
def test_advice_fits_the_system(system, compiler, key, monkeypatch):
    monkeypatch.setattr("engine.is_compiled", lambda: False)
    monkeypatch.setattr(sys, "platform", system)
    assert compiler in version_text()
    assert platforms.native_keys("Ctrl+F finds") == f"{key}+F finds"
