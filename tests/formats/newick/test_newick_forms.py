"""Newick as programs write it and as people type it."""

import math
import random

import pytest

from mastgui.formats import parse_trees
from tests.formats.helpers import outline, outlines, present, refusal, tree_of


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("(a_b,'c_d','e f');", ["a_b", "c_d", "e f"]),
        ("( Homo sapiens , Pan  troglodytes :1);", ["Homo sapiens", "Pan  troglodytes"]),
        ("(a=1,b|c/d,e+f@g*);", ["a=1", "b|c/d", "e+f@g*"]),
        ("('O''Brien','(x, y): [z];','''');", ["O'Brien", "(x, y): [z];", "'"]),
        ("(O'Brien,d'Urville,5'UTR,Hawai\\'i);", ["O'Brien", "d'Urville", "5'UTR", "Hawai'i"]),
        ("('O'Brien':1,'d'Urville's');", ["O'Brien", "d'Urville's"]),
        (r"('K\'iche\' [k1]':1,'Poqomchi\'':1,'c');", ["K'iche' [k1]", "Poqomchi'", "c"]),
        (r"('dir\':1,'a\''b');", ["dir\\", "a\\'b"]),
        ('("a b","c""d","e,\'f");', ["a b", 'c"d', "e,'f"]),
        ("(Rosa 'Peace','Chlorella' sp.);", ["Rosa 'Peace'", "'Chlorella' sp."]),
        ("(‘Homo sapiens’,“Pan”,O’Brien);", ["Homo sapiens", "Pan", "O’Brien"]),
        ("(\xa0a\xa0,\xa0(b,c)\xa0);", ["a", "b", "c"]),
        ("([first]a[x [nested] y],b[it's (odd);]);", ["a", "b"]),
        ("(a[not [nested],b);", ["a", "b"]),
        ("(Homo_sa\npiens,Pan \ntroglodytes\n,\n  c);", ["Homo_sapiens", "Pan troglodytes", "c"]),
        ("(p53_[Homo]_2:1,b[x]:1<color = 3>);", ["p53_[Homo]_2", "b"]),
        (r"('X (Tutu\') [t1]','b');", ["X (Tutu') [t1]", "b"]),
        ("(human '#1',chimp);", ["human", "chimp"]),
        ("(,,(,));", ["", "", "", ""]),
        ("(1,2,1e5);", ["1", "2", "1e5"]),
        ("(7_1#12,7_1#13,s#R1);", ["7_1#12", "7_1#13", "s#R1"]),
        ("(sample #1,sample #2);", ["sample #1", "sample #2"]),
        ("(human #1,chimp,'x' #2);", ["human", "chimp", "x"]),
        ("((human#1,chimp#1)#1,c);", ["human", "chimp", "c"]),
        (" 3 1\n((human#1,chimp:0.1 #2) $1,c) '>.1<.2';", ["human", "chimp", "c"]),
        ("alone;", ["alone"]),
        (
            "([Candida]_auris:1,[Eubacterium] rectale);",
            ["[Candida]_auris", "[Eubacterium] rectale"],
        ),
        ("(a_[strain_1]:1,a_[strain_2],[Note] B);", ["a_[strain_1]", "a_[strain_2]", "B"]),
        ("(A/1(H3N2):1,Aus (Bus) cus);", ["A/1(H3N2)", "Aus (Bus) cus"]),
        ("(BOLD:AAB1:0.1,chr1:10-20(+):1e-3);", ["BOLD:AAB1", "chr1:10-20(+)"]),
        ("((a<color = 5 >,'b'<x = 1 >)<y = 2 >,c<1>);", ["a", "b", "c<1>"]),
        ("((a{Test}:1,'b c'{Test}){Test}:1,d_{group});", ["a", "b c", "d_{group}"]),
        ("(a;size=2;:1,b;size=3);", ["a;size=2;", "b;size=3"]),
        ("(a{x},a{y});", ["a{x}", "a{y}"]),
    ],
)
def test_leaf_names(text, names):
    assert list(tree_of(text).leaf_names) == names


@pytest.mark.parametrize(
    "text",
    [
        "((a,b),c)",
        "((a,b),c);;\n;",
        "\n\n  ((a,b),c) \n ;\x1a",
        "(\r\n(a,\rb)\n,c\n)\n;",
        "My tree (best of 20), Bob's; May\n((a,b),c);",
        "(c) 2020 The Lab\n((a,b),c);",
        "# made by (a,b);\n// more\n((a,b),c); // the end (x,y);",
        "((a,b),c);\nThere are outgroups\n(wallaroo, opossum).  The model is\n(see Yang 1998)",
        "  1\n((a,b),c)[0.5];",
        "Iteration\tpsi\n0\t((a,b)[&index=4]:1,c)[&index=5];",
        "gene1\t((a,b),c);",
        "tree t = [&U] ((a,b),c);",
        '[1] "((a,b),c);"',
        "[ lh=-12.5 ]((a,b),c);",
        "```\n((a,b),c);\n```",
        "best = ((a,\nb),c);",
        "((a,b),c);\0\0\0\0",
    ],
)
def test_text_around_a_tree(text):
    assert outlines(text) == ["((a,b),c)"]


def test_trees_follow_one_another_with_or_without_semicolons():
    assert outlines("(a,b);(c,d)\n(e,f)\n>title\n[&R] (g,h)") == [
        "(a,b)",
        "(c,d)",
        "(e,f)",
        "(g,h)",
    ]


def test_names_and_rooting_marks_of_trees():
    trees = parse_trees("g1 = [&R] (a,b);\n[&u](a,b);\n'my gene': (a,b);", "t")
    assert trees.tree_names == ("g1", "", "my gene")
    assert [tree.rooted for tree in trees] == [True, False, None]


def test_names_that_ape_writes_directly_before_its_trees():
    trees = parse_trees("g1((a,b),c);\ng2(a,(b,c));\nprint(f(x),y);\ng3(a:1,b:1);", "t")
    assert trees.tree_names == ("g1", "g2", "g3")
    assert list(map(outline, trees)) == ["((a,b),c)", "(a,(b,c))", "(a,b)"]


@pytest.mark.parametrize("text", ["(a(b),c);", "(a:b:1,c:1);", "(a{Test},c);"])
def test_a_guess_about_a_name_is_reported(text):
    assert "names" in parse_trees(text, "t").notices[0]


def test_skipped_text_is_reported():
    assert "line 2" in parse_trees("(a,b);\nremains of a tree\n(a,b);", "t").notices[0]


@pytest.mark.parametrize(
    ("text", "lengths"),
    [
        ("(a:1,b:-.5,c:+2.,d:2.5E-003,e: 1e3 );", [1, -0.5, 2, 0.0025, 1000]),
        ("(a:,b:nan,c:-nan,d:NA,e:None,f:inf,g:?,h:1e999,i:3);", [3]),
        ("(a:[&rate=2]0.5,b[&x={1,2}]:0.25[&y=1]);", [0.5, 0.25]),
        ("(a:0.1\n25,b:1e\r\n-2,c:−1);", [0.125, 0.01, -1]),
        ("(a:0.5{0},b:1{1});", [0.5, 1]),
        ("((a:1,b:2):3:95:1,c:4);", [3, 1, 2, 4]),
        ("((a:0,5,b:1,25E-1):2,c:1,0):0,0;", [0, 2, 0.5, 0.125, 1]),
        ("((1:0,5,2:0,25)0,95:0,75,3:1,5);", [0.75, 0.5, 0.25, 1.5]),
        ("(a:0,5,b:0.25);", [0.5, 0.25]),
    ],
)
def test_lengths(text, lengths):
    assert present(tree_of(text).lengths) == lengths


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("((1,2):1,3);", "((1,2),3)"),
        ("(a:1,2,b);", "(a,2,b)"),
        ("(1:1,2,3:1,4:1);", "(1,2,3,4)"),
        ("((1:1,2:1)100:1,3:1);", "((1,2),3)"),
    ],
)
def test_a_comma_that_could_part_leaves_does(text, expected):
    assert outlines(text) == [expected]


def test_decimal_commas_are_reported_and_reach_supports():
    trees = parse_trees("((a:0,5,b:0,5)87,5/96:0,5,c:0,5);", "t")
    assert trees[0].support_texts[1] == "87.5/96"
    assert "decimal commas" in trees.notices[0]


def test_lengths_are_the_nearest_floats():
    rng = random.Random(1)
    values = [rng.random() * 10.0 ** rng.randint(-40, 40) for _ in range(3000)]
    texts = [*map(repr, values), *(f"{v:.6g}" for v in values), "0." + "0" * 30 + "5", "9" * 25]
    tree = tree_of(f"({','.join(f'a:{text}' for text in texts)});")
    assert present(tree.lengths) == list(map(float, texts))
    assert present(tree_of("(a:1e-300,b:1e300);").lengths) == pytest.approx(
        [1e-300, 1e300], abs=0, rel=1e-15
    )


@pytest.mark.parametrize(
    ("label", "name", "support"),
    [
        ("95:1", "", 95),
        ("0.987", "", 0.987),
        ("'0.9'", "", 0.9),
        ("95%", "", 95),
        ("87.5/0.99/96:1", "", 96),
        ("/100", "", 100),
        ("NA/70", "", 70),
        (":1[73]", "", 73),
        ("[73]:1", "", 73),
        ("[0.1/0.2/0.3]:0.2", "", None),
        ('[&"FastTree support value"=0.9]', "", 0.9),
        ("[&BS=95]", "", 95),
        ("Aves:1[&&NHX:D=N:B=90:T=8782]", "Aves", 90),
        ("[&height=1,posterior=0.75,rate={1,2}]:1", "", 0.75),
        ('[&prob=9.5e-01,prob_stddev=0.1,prob(percent)="95"]:1[&length_mean=2]', "", 0.95),
        ('[&location.prob=0.5,b=3,!color=#ff0000,label="80/90"]', "", 90),
        ('[&"Consensus support(%)"=88.5]', "", 88.5),
        ("'[q1=0.5;pp1=0.98;pp2=0.01]':1", "", 0.98),
        ("'[q1=0.5;q2=0.3]':1", "", None),
        ("'100.0:f__A; g__B':1", "f__A; g__B", 100),
        ("Node7/95/100:1", "Node7", 100),
        ("Node7", "Node7", None),
        ("A/Texas/50/2012", "A/Texas/50/2012", None),
        ("12S", "12S", None),
        ("Nandidae", "Nandidae", None),
        ("'[Clostridium]'", "[Clostridium]", None),
    ],
)
def test_inner_labels(label, name, support):
    tree = tree_of(f"((a,b){label},c);")
    assert tree.names[1] == name
    assert present(tree.supports) == ([] if support is None else [support])


def test_several_supports_keep_their_text():
    assert tree_of("((a,b)80/95,(c,d)70);").support_texts == ("", "80/95", "", "", "70", "", "")
    assert tree_of("((a,b)95,c);").support_texts is None


def test_leaves_have_no_support():
    assert math.isnan(tree_of("(a[&prob=1]:1[90],b);").supports[1])


def test_numbers_of_nodes_are_names_and_counts_of_replicates_are_supports():
    assert outline(tree_of("((a,b)52932,(c,d)7)1;")) == "((a,b)52932,(c,d)7)1"
    assert outline(tree_of("((a,b)6,c,d)5;")) == "((a,b)6,c,d)5"
    assert present(tree_of("((a,b)6,(c,d)7);").supports) == [6, 7]
    assert present(tree_of("((a,b)1000,(c,d)987);").supports) == [1000, 987]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("((a,b),\nc;", 2, "'(' still open"),
        ("(a,\rb),\rc);", 2, "comma outside all parentheses"),
        ("(a,\r\nb));", 2, "')' closes nothing"),
        ("a,(b,c));", 1, "comma outside"),
        ("((a,b),(c", 1, "cut off"),
        ("\n((a,b)(c,d));", 2, "missing before '('"),
        ("(a(b,c),d);", 1, "put the name in quotes"),
        ("(a:0.1 b:0.2,c);", 1, "not a branch length"),
        ("(a:0.1b:0.2,c);", 1, "not a branch length"),
        ("(O157:H7,c);", 1, "a name needs quotes"),
        ("(a(b:1),c);", 1, "add a comma"),
        ("(a\n  b,c);", 2, "comma is missing"),
        ("('a' 'b',c);", 1, "comma is missing"),
        ("('a,b,c);", 1, "quote is never closed"),
        ("('a,'b',c);", 1, "quote is never closed"),
        ("(chr1:100:0.1,b);", 1, "colon needs quotes"),
        ("(a;b:1,c);", 1, "needs quotes"),
        ("(a[note,b);", 1, "unbalanced brackets"),
        ("(a],b);", 1, "']' closes nothing"),
        ("[note\n(a,b);", 1, "'[' is never closed"),
        ("((a,(b)#H1:1::0.9),\n(#H1:2::0.1,c));", 1, "network"),
        ("((a,(b)x#LGT2),(x#LGT2,c));", 1, "network"),
        ("((a,x#H1),(x#H1,c));", 1, "network"),
        ("just some words", 1, "no tree was found"),
    ],
)
def test_refusals_give_line_and_cause(text, line, cause):
    message = refusal(parse_trees, text, "t.nwk")
    assert message.startswith(f"t.nwk, line {line}: ")
    assert cause in message
