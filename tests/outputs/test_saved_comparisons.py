"""Saving and reopening a comparison."""

import json
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from mastgui.analysis import Options, compare
from mastgui.common import InputError
from mastgui.figure.view import View
from mastgui.formats import read_trees
from mastgui.formats.io.sniff import file_kind
from mastgui.outputs.saved import Saved, load_comparison, save_comparison
from tests.formats.helpers import assert_same, awkward_tree, outline, present, refusal

VERSION_1 = Path(__file__).with_name("version-1.mast")
OPTIONS = Options(
    rooting="rooted", min_support=50, root_first=2, drop=("x",), links=(("left", "right"),)
)
VIEW = View(order="ladderized", phylogram=True, folded=frozenset({(0, 2), (1, 1)}))


def test_a_file_of_version_1_still_opens():
    saved = load_comparison(VERSION_1)
    assert (saved.options, saved.view, saved.rows) == (OPTIONS, VIEW, (0.5, 4))
    assert outline(saved.first) == "((((a_1,x),=1+1),(c,<b>d</b> & é)),(e,left))"
    assert (saved.first.title, present(saved.first.supports)) == ("one.nwk", [90])
    assert "95/90" in saved.first.support_texts
    assert compare(saved.first, saved.second, saved.options).shared == 6


@pytest.mark.parametrize("nodes", [3, 9000])
def test_everything_comes_back(nodes, tmp_path):
    rng = random.Random(nodes)
    first, second = (replace(awkward_tree(rng, nodes), name='"n"', title="é") for _ in range(2))
    options = replace(OPTIONS, root_first=np.int32(2))
    save_comparison(Saved(first, second, options, VIEW), tmp_path / "any name")
    json.loads((tmp_path / "any name").read_bytes(), parse_constant=pytest.fail)
    assert file_kind(tmp_path / "any name") == "saved"
    saved = load_comparison(tmp_path / "any name")
    assert_same(saved.first, first)
    assert_same(saved.second, second)
    assert (saved.first.name, saved.first.title) == ('"n"', "é")
    assert (saved.options, saved.view, saved.rows) == (OPTIONS, VIEW, None)


def changed(tmp_path, keys, value):
    top = inside = json.loads(VERSION_1.read_bytes())
    for key in keys[:-1]:
        inside = inside[key]
    inside[keys[-1]] = value
    (tmp_path / "x.mast").write_text(json.dumps(top))
    return tmp_path / "x.mast"


@pytest.mark.parametrize(
    ("keys", "value", "cause"),
    [
        (["version"], 3, "newer mastgui"),
        (["version"], "1", "`version`"),
        (["format"], "other", "not a comparison"),
        (["second"], None, "`second`"),
        (["first", "parent", 3], 7, "`first.parent`"),
        (["first", "parent", 12], 2, "`first.parent`"),
        (["first", "names"], ["a"], "`first.names`"),
        (["first", "lengths", 1], "1", "`first.lengths`"),
        (["options", "rooting"], "sideways", "`options.rooting`"),
        (["options", "links"], [["a"]], "`options.links`"),
        (["options", "min_support"], 500, "`options`"),
        (["options", "root_first"], 99, "`options.root_first`"),
        (["view", "collapsed"], [[2, 0]], "`view.collapsed`"),
        (["rows"], [3, 1], "`rows`"),
    ],
)
def test_refusals(keys, value, cause, tmp_path):
    message = refusal(load_comparison, changed(tmp_path, keys, value))
    assert message.startswith("x.mast") and cause in message


def test_any_wrong_value_is_a_message_or_harmless(tmp_path):
    top = json.loads(VERSION_1.read_bytes())
    places = [[key] for key in top] + [
        [p, key] for p in ("first", "options", "view") for key in top[p]
    ]
    for keys in places:
        for value in None, True, -1, 1e400, 10**30, "x", [], [[]], [None, {}], {}:
            try:
                saved = load_comparison(changed(tmp_path, keys, value))
            except InputError:
                continue
            assert compare(saved.first, saved.second, saved.options).shared > 0


def test_a_cut_off_file_and_the_wrong_reader(tmp_path):
    (tmp_path / "x.mast").write_bytes(VERSION_1.read_bytes()[:-40])
    assert "cut off" in refusal(load_comparison, tmp_path / "x.mast")
    assert "saved comparison" in refusal(read_trees, VERSION_1)
