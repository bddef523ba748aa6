"""NEXUS as programs write it."""

import pytest

from mastgui.formats import parse_trees
from tests.formats.helpers import outlines, refusal, tree_of

TAXA = "begin taxa; dimensions ntax=3; taxlabels [1] a [2] 'b' c; end;\n"


def nexus(commands, before=""):
    return f"#NEXUS\n{before}begin trees;\n{commands}\nend;\n"


@pytest.mark.parametrize(
    "text",
    [
        nexus("translate 0 a, 5 b, x c;\ntree t = ((0,5),x);"),
        nexus("TRANSLATE\n1 a,\n2 b,\n3 c,\n;\nTREE * t=((1,2)1,3);"),
        nexus("translate\n1 a\n2 b\n3 c\ntree t = ((1,2),3);"),
        nexus("translate 1 [one, two] a, 2 b;\ntree t = ((1,2),c);"),
        nexus("tree t = ((1,2),c);", TAXA),
        nexus("tree 'a = (b;' [p = 1] = [&W 1] ((a,b),c);"),
        nexus("tree t = ((1,2),3);", "begin data; dimensions ntax=3; matrix\na A\nb C\nc G\n;end;"),
        nexus("tree Fig(1) = ((a,b),c)"),
        nexus("tree t ((a,b),c);"),
        nexus("tree t =\n\n  ((a,\nb),c)\n;"),
        nexus("[\ntree old = (x,y);\n]tree t = ((a,b),c);"),
        nexus("tree t = ((a,b),c);", "begin data; matrix\n5'utr (AC){GT}\ntree ACGT\n'x;y' A;end;"),
        nexus("tree t = ((a,b),c);", "begin notes; text text='one;\ntree x = (y,z);'; end;\n"),
        nexus("tree t = ((a,b),c);", "begin other; tree x = (y,z); endblock;\n"),
        "Bob's run\n\n" + nexus("tree t = ((a,b),c);"),
        "begin trees; tree t = ((a,b),c);",
        "#NEXUS begin[x]trees; tree t = ((a,b),c); end",
    ],
)
def test_forms_of_one_tree(text):
    assert outlines(text) == ["((a,b),c)"]


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("Homo sapiens", "Homo sapiens"),
        ("'O''Brien, (x); [y]'", "O'Brien, (x); [y]"),
        ('"a b"', "a b"),
        ("O'Brien", "O'Brien"),
        ("'O'Brien x'", "O'Brien x"),
        (r"'K\'iche\' [k1]'", "K'iche' [k1]"),
        (r"'Poqomchi\''", "Poqomchi'"),
        ("A/1/77(H3N2)|x=1", "A/1/77(H3N2)|x=1"),
        ("Rosa 'Peace'", "Rosa 'Peace'"),
        ("'two\nlines'", "twolines"),
    ],
)
def test_translated_names(written, name):
    text = nexus(f"translate\n1 {written},\n2 'z';\ntree t = (1,2);")
    assert tree_of(text).leaf_names == (name, "z")


def test_a_number_that_is_a_label_is_not_a_position():
    text = nexus("tree t = (1,2,3);", "begin taxa; taxlabels 2 1 c; end;")
    assert outlines(text) == ["(1,2,c)"]


def test_each_block_has_its_own_taxa():
    text = (
        "#NEXUS begin taxa; title 'My hosts'; taxlabels a b; end;"
        "begin taxa; title lice; taxlabels x y; end;"
        "begin trees; link taxa = my_hosts; tree t = (1,2); end;"
        "begin trees; translate 1 y, 2 x; tree t = (1,2); end;"
        "\n#NEXUS\nbegin trees; tree t = (1,2); end;"
    )
    assert outlines(text) == ["(a,b)", "(y,x)", "(x,y)"]


def test_names_and_rooting_marks():
    text = nexus(
        "utree one = (a,b); utree 'no. 2' = [&R] (a,b);\n"
        "tree STATE_5 [&lnP=-1.5,x={1,2}] = [&U] (a,b); tree * x = (a,b); tree lone = a;"
    )
    trees = parse_trees(text, "t")
    assert trees.tree_names == ("one", "no. 2", "STATE_5", "x", "lone")
    assert [tree.rooted for tree in trees] == [False, True, False, None, None]


def test_a_leaf_that_the_table_lacks_is_reported():
    trees = parse_trees(nexus("translate 1 a, 2 b;\ntree t = (1,2,3);"), "t")
    assert trees[0].leaf_names == ("a", "b", "3")
    assert "no name for taxon 3" in trees.notices[0]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (f"#NEXUS\n{TAXA}begin characters; matrix a A; end;", 3, "alignment"),
        (f"#NEXUS\n{TAXA}begin splits; matrix 1 2,; end;", 3, "splits file"),
        ("#NEXUS\nbegin networks; network n = (a,#H1); end;", 2, "network"),
        ("#NEXUS\n", 1, "no TREES block"),
        (nexus(""), 2, "no tree"),
        (nexus("tree t = ;"), 3, "empty"),
        (nexus("translate 1 a, 1 b;\ntree t = (1,2);"), 3, "two names"),
        (nexus("tree t = ((a,b),\nc;"), 4, "still open"),
        (nexus("[oops\ntree t = (a,b);"), 3, "never closed"),
    ],
)
def test_refusals_give_line_and_cause(text, line, cause):
    message = refusal(parse_trees, text, "t.nex")
    assert message.startswith(f"t.nex, line {line}: ")
    assert cause in message


@pytest.mark.parametrize(
    ("table", "tree", "expected"),
    [
        ("t1 a, T2 b, 'c 1' c", "(T1,(t2,c_1))", "(a,(b,c))"),
        ("01 a, 02 b", "(1,02)", "(a,b)"),
        ("x a, X b", "(x,X)", "(a,b)"),
        ("1 [Candida]_auris, 2 p53_[Homo], 3 [note]c", "(1,2,3)", "([Candida]_auris,p53_[Homo],c)"),
    ],
)
def test_keys_in_another_spelling_and_names_with_brackets(table, tree, expected):
    assert outlines(f"#NEXUS begin trees; translate {table}; tree t = {tree};") == [expected]
