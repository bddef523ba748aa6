"""What the mixed oracle does not check, or meets too rarely to be relied on."""

from mastgui import compare, parse_trees


def test_shuffles_leave_unshared_names_where_they_are():
    # The shared leaves are a star in both trees, so they agree however they are shuffled.
    first, second = parse_trees("(a,b,c); ((a,b,c),((x,y),z));")
    assert compare(first, second, rooting="rooted", permutations=30).chance.sizes == (3,) * 30


def test_keeping_a_repeated_name_picks_its_best_copies():
    first, second = parse_trees("(a,((d,b),b,(c,a))); (c,b,(d,a,a,b));")
    assert compare(first, second, rooting="rooted", keep="a").size == 3
