"""Compile every module that has a .pxd beside it. The rest of the build is in pyproject.toml.

MASTGUI_COMPILE=PREFIX compiles only the modules whose path starts so, for quick rebuilds.
"""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "infer_types": True,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
}


def extensions() -> list[Extension]:
    prefix = os.environ.get("MASTGUI_COMPILE", "")
    typed = sorted(path for top in ("engine", "mastgui") for path in Path(top).rglob("*.pxd"))
    return [
        Extension(
            ".".join(path.with_suffix("").parts),
            [path.with_suffix(".py").as_posix()],
            extra_compile_args=[] if sys.platform == "win32" else ["-O2", "-g0"],
        )
        for path in typed
        if path.as_posix().startswith(prefix)
    ]


def optional(modules: list[Extension]) -> list[Extension]:
    """Let the install succeed without a C compiler: the same source then runs interpreted."""
    for module in modules:
        module.optional = True
    return modules


setup(
    packages=[*find_packages(include=["engine*", "mastgui*"]), "mastgui.resources"],
    package_dir={"mastgui.resources": "resources"},
    package_data={"": ["*.pxd"], "mastgui.resources": ["*", "*/*"]},
    ext_modules=optional(
        cythonize(extensions(), build_dir="build/cython", compiler_directives=DIRECTIVES)
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
