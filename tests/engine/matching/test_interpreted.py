"""The source also runs uncompiled, where a bad index or an overflow raises an error."""

import shutil
import subprocess
import sys

import engine

SCRIPT = """
import engine.matching.scaling
from tests.engine.matching import test_hierarchy, test_matcher, test_solvers
from tests.engine.matching.graphs import edges_of, tables

assert engine.matching.scaling.__file__.endswith(".py")
for solver, solve in test_solvers.SOLVERS.items():
    for table in tables("tied", 8) + tables("perturbed", 5):
        test_solvers.check(table, solve(edges_of(table)))
    test_solvers.test_weights_too_heavy_for_floats_do_not_overflow(solver)
test_solvers.test_lemma_2_puts_dominating_rows_back("direct", "tied")
test_hierarchy.test_every_graph_and_its_extension_are_optimal("tied", 3)
test_matcher.test_a_reused_matcher_finds_the_optimum_with_and_without_each_column("tied")
"""


def test_every_solver_is_exact_without_a_compiler(pytestconfig, tmp_path):
    compiled = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    shutil.copytree(engine.__path__[0], tmp_path / "engine", ignore=compiled)
    tests = "tests/engine/matching"
    shutil.copytree(pytestconfig.rootpath / tests, tmp_path / tests, ignore=compiled)
    subprocess.run([sys.executable, "-c", SCRIPT], check=True, cwd=tmp_path)
