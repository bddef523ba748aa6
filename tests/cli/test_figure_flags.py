import argparse
import os
import subprocess
import sys

import pytest
from PIL import Image

from mastgui.cli.flags.figure import add_figure_flags, check_figure_flags, page_from, view_from
from mastgui.common import InputError
from mastgui.figure.page import Page
from mastgui.figure.view import View
from tests.figure.helpers import LEFT, RIGHT


def parsed(line):
    parser = argparse.ArgumentParser()
    add_figure_flags(parser)
    return parser.parse_args(line.split())


def test_no_flags_give_the_defaults():
    assert (view_from(parsed("")), page_from(parsed(""))) == (View(), Page())


def test_flags_win_over_a_saved_view():
    saved = View(order="file", phylogram=True, supports=True, rotated=frozenset({(0, 1)}))
    view = view_from(parsed("--no-supports --centroid-paths --connectors none"), saved)
    assert view == View("file", True, False, "none", True, rotated=saved.rotated)


def test_page_flags():
    args = parsed("--width one-column --dpi 600 --italic-names --agree-colour 112233 --no-legend")
    assert page_from(args) == Page(
        89, dpi=600, italic_names=True, agree_colour="#112233", legend=False
    )


@pytest.mark.parametrize(
    "line", ["--figure out.gif", "--figure out.png --paginate", "--dpi 0", "--agree-colour blue"]
)
def test_bad_flags_are_refused_before_comparing(line):
    with pytest.raises(InputError):
        check_figure_flags(parsed(line))


def test_importing_the_flags_loads_no_qt():
    code = "import sys, mastgui.cli.flags.figure; sys.exit('PySide6' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_figure_needs_no_display(tmp_path):
    (tmp_path / "a").write_text(LEFT)
    (tmp_path / "b").write_text(RIGHT)
    unset = "DISPLAY", "WAYLAND_DISPLAY"
    bare = {k: v for k, v in os.environ.items() if k not in unset} | {"QT_QPA_PLATFORM": "xcb"}
    command = "-m mastgui compare a b --figure out.png --width 127 --dpi 100 --centroid-paths"
    subprocess.run([sys.executable, *command.split()], cwd=tmp_path, env=bare, check=True)
    with Image.open(tmp_path / "out.png") as image:
        assert image.width == 500


def test_titles_and_spaced_names_reach_the_page():
    args = parsed("--titles HA NA --spaced-names")
    assert page_from(args) == Page(titles=("HA", "NA"), spaced_names=True)
