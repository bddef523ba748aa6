"""Real and arbitrary roots, as the programs that write them give them away."""

import pytest

from mastgui.analysis.prepare.rootedness import root_evidence
from tests.analysis.helpers import compared
from tests.formats.helpers import tree_of

DATED = "((a:1,b:1):3,(c:2.5,d:2.5):1.5,(e:0.5,f:0.5):3.5)"
UNDATED = "((a:1,b:2):3,(c:2,d:1):1,e:1)"


def nexus(command, rest=""):
    return f"#NEXUS\nbegin trees;\n\t{command};\nend;\n{rest}"


@pytest.mark.parametrize(
    ("text", "rooted", "sign"),
    [
        ("(a,(b,(c,(d,e)0.9:0.6)1:0.1));", False, "ASTRAL"),
        ("((a,b):0.4,(c,(d,e):0.6):0.1);", False, "ASTRAL"),
        ("(a:1,(b:1,(c:1,d:1)'[pp1=0.9;q1=0.5]':1):1);", False, "ASTRAL"),
        ("(a,(b,(c,d)'[q1=0.5;q2=0.3;q3=0.2]'));", False, "ASTRAL"),
        ("[&R] (a,(b,(c,d)1:0.6));", True, "marked as rooted"),
        ("((a,b)Aves:10,(c,d)Crocodylia:3)Archosauria;", True, "2 branches"),
        (nexus(f"tree tree_1 = [&R] {UNDATED}"), False, "FigTree"),
        (nexus(f"tree mine = [&R] {UNDATED}", "begin figtree; end;"), False, "FigTree"),
        (nexus("tree tree_1 = [&R] (a,(b,(c,d):0.5):1)"), False, "ASTRAL"),
        (nexus("tree tree_1 = [&R] ((a:1,b:2):1,c:1)"), True, "marked as rooted"),
        (nexus(f"tree tree_1 = [&R] {DATED}"), True, "marked as rooted"),
        (nexus(f"tree mine = [&R] {UNDATED}"), True, "marked as rooted"),
        (nexus("UTREE 1 = ((a:1,b:3)[&95%HPD={1,2}]:1,c:2)"), True, "MCMCtree"),
        (nexus("UTREE 1 = ((a:0.1,b:0.1):0.2,c:0.3)"), True, "MCMCtree"),
        (nexus("UTREE 1 = ((a:1,b:3):1,c:2)"), False, "marked as unrooted"),
        (nexus("tree t = ((a:1,b:3)[&date=2001.5]:1,c:2,d:1)"), True, "dates"),
        (f"{DATED};", True, "equally far"),
        (f"[&U] {DATED};", False, "marked as unrooted"),
        ("(a:1,b:1,c:1);", False, "3 branches"),
        ("(a:1,(b:.4,(c:.2,d:.2):.2):.6,(e:.2,f:.2):.8);", False, "3 branches"),
        ("(((a,b,(c,d))));", False, "spare pair of brackets"),
        ("(((a,b),c));", True, "2 branches"),
        ("((a,b,c)Felis)Felidae;", True, "taxonomy"),
    ],
)
def test_the_sign_decides_and_is_the_reason(text, rooted, sign):
    found, reason = root_evidence(tree_of(text))
    assert found == rooted and sign in reason


def test_one_tree_under_two_of_astral_s_roots_agrees_with_itself():
    result = compared("(a,(b,(c,(d,e)1:0.6)1:0.1));", "(e,(d,(c,(a,b)1:0.1)1:0.6));")
    assert result.size == 5 and "ASTRAL" in result.rooting_reason
