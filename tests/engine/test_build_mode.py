import engine
from engine.agreement.rooted import sweep


def test_the_engine_says_truly_whether_it_is_compiled(request):
    assert engine.is_compiled() == (not sweep.__file__.endswith(".py"))
    assert not (request.config.getoption("--interpreted") and engine.is_compiled())
