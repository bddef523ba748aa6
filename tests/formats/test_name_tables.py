"""Name tables as spreadsheets save them."""

import pytest

from mastgui.formats import read_name_table
from mastgui.formats.sniff import file_kind
from tests.formats.helpers import refusal

PAIRS = (("Velora peñae", "007"), ("b (x, y)", "c"))


@pytest.fixture
def table(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "names").write_bytes(text.encode(encoding))
        return tmp_path / "names"

    return save


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        'Velora peñae,007\n"b (x, y)",c',
        "Velora peñae\t007\r\nb (x, y)\tc\r\n",
        "Velora peñae;007\rb (x, y);c\r",
        "sep=;\nVelora peñae;007\nb (x, y);c\n",
        'Hosts and lice,,\n,,\n Velora\xa0peñae , 007,\n\n"b (x, y)", "c",\nalone,,\n',
        "# made by a script\n\tVelora peñae\t007\n\tb (x, y)\tc\n",
    ],
)
def test_forms(text, encoding, table):
    path = table(text, encoding)
    assert read_name_table(path) == PAIRS
    assert file_kind(path) == "names"


def test_row_numbers_from_r(table):
    assert read_name_table(table('"","host","louse"\n"1","a","b"\n')) == (
        ("host", "louse"),
        ("a", "b"),
    )


def test_columns_parted_by_spaces(table):
    assert read_name_table(table("g1   a\ng2 a\n")) == (("g1", "a"), ("g2", "a"))
    assert read_name_table(table("g|1 a\ng|2 a\n")) == (("g|1", "a"), ("g|2", "a"))


@pytest.mark.parametrize(
    ("text", "encoding", "cause"),
    [
        ("a,b\nc,d,e\n", "utf-8", "line 2: a name table has two columns, not 3"),
        ('a,b\n"c,d\ne,f\n', "utf-8", "line 2: a quote is never closed"),
        ("a\nb\n", "utf-8", "needs two columns"),
        ("", "utf-8", "needs two columns"),
        ("ガイ,c\n", "cp932", "unknown encoding"),
        ("(a,b);\n", "utf-8", "tree file"),
        ("a,b\nволк,c\n", "cp1251", "line 2: the text is in an unknown encoding"),
    ],
)
def test_refusals(text, encoding, cause, table):
    assert cause in refusal(read_name_table, table(text, encoding))


@pytest.mark.parametrize(
    "text", ["(a,b);", "gene1\t(a,b);\ngene2\t(a,c);\n", "(a,\nb,\nc)", "words"]
)
def test_trees_and_prose_are_not_taken_for_tables(text, table):
    assert file_kind(table(text)) == "trees"
