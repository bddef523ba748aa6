"""Small files whose roots, supports, names or links are easily misunderstood."""

import json
import shlex

import pytest

from mastgui.cli.main import main
from tests.shared import SHARED, needs_shared, rows

ROWS = rows("meaning/expected.tsv")


@pytest.mark.parametrize("row", ROWS)
def test_the_right_value(row, capsys, monkeypatch):
    monkeypatch.chdir(SHARED / "data" / "meaning")
    status = main([*shlex.split(row["arguments"]), "--json"])
    if row["expected"] == "refuse":
        assert status == 2
    else:
        result, expected = json.loads(capsys.readouterr().out), json.loads(row["expected"])
        assert {key: result[key] for key in expected} == expected


@needs_shared
def test_rogue_ranges_with_a_kept_taxon(tmp_path, monkeypatch):
    monkeypatch.chdir(SHARED / "data" / "meaning")
    out = tmp_path / "out.tsv"
    assert main(["batch", "four.nwk", "four-genes.nwk", "--keep", "a", "--rogues", str(out)]) == 0
    ranges = {line.split()[0]: line.split()[4:] for line in out.read_text().splitlines()[1:]}
    assert ranges == {"a": ["0", "0"], "b": ["0", "2"], "c": ["0", "2"], "d": ["0", "2"]}
