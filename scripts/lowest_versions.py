"""Print constraints for pip that hold each requirement in pyproject.toml at its lower bound."""

import re
import tomllib
from pathlib import Path


def lowest_versions():
    recipe = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
    project = recipe["project"]
    extras = [each for group in project["optional-dependencies"].values() for each in group]
    requirements = [*recipe["build-system"]["requires"], *project["dependencies"], *extras]
    bounds = (re.match(r"([\w.-]+)>=([^,]+)", requirement) for requirement in requirements)
    return sorted({f"{bound[1]}=={bound[2]}" for bound in bounds if bound})


if __name__ == "__main__":
    print("\n".join(lowest_versions()))
