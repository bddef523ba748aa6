"""Other people's data, which lives beside the checkout and never in it."""

import csv
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")


def rows(table):
    """The rows of a table under ../shared/data as test parameters, or one visible skip."""
    if not SHARED.is_dir():
        return [pytest.param(None, marks=needs_shared)]
    with open(SHARED / "data" / table, encoding="utf-8", newline="") as file:
        csv.field_size_limit(1 << 24)
        found = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    return [pytest.param(row, id=next(iter(row.values()))) for row in found]
