"""A comparison as text for people, or as JSON for programs."""

import json
import sys
from collections.abc import Iterator, Sequence
from typing import Any

from mastgui.analysis import Comparison
from mastgui.cli.flags.options import notice_line
from mastgui.common.text import printable
from mastgui.common.wording import counted, listed, titles

MOST_NAMES = 30


def json_text(comparison: Comparison, seconds: dict[str, float] | None) -> str:
    record: dict[str, Any] = {
        key: getattr(comparison, key)
        for key in (
            *("size", "shared", "rooting", "rooting_reason", "robinson_foulds", "contained"),
            *("agreement", "conflicting", "only_first", "only_second", "dropped", "renamed"),
        )
    }
    record["labels"] = comparison.options.labels
    record["collapsed"] = {
        "first": comparison.first.collapsed,
        "second": comparison.second.collapsed,
    }
    if comparison.core is not None:
        record["core"] = comparison.core
    if chance := comparison.chance:
        record["chance"] = {key: getattr(chance, key) for key in ("mean", "p", "permutations")}
    record["notices"] = [notice_line(notice) for notice in comparison.notices]
    if seconds:
        record["seconds"] = seconds
    return as_json(record)


def as_json(record: dict[str, Any]) -> str:
    """One key a line. Names are escaped unless the output is UTF-8, as JSON must be."""
    escape = (sys.stdout.encoding or "").lower().replace("-", "") != "utf8"
    lines = (
        f'  "{key}": {json.dumps(value, ensure_ascii=escape)}' for key, value in record.items()
    )
    return "{\n" + ",\n".join(lines) + "\n}"


def summary_text(comparison: Comparison, seconds: dict[str, float] | None) -> str:
    lines = [comparison.headline, comparison.rooting_reason]
    lines += [*_taxon_lines(comparison), *_statistic_lines(comparison)]
    if seconds:
        lines.append(
            "Seconds: " + ", ".join(f"{step} {time:.3f}" for step, time in seconds.items())
        )
    return "\n".join(map(printable, lines))


def _taxon_lines(comparison: Comparison) -> Iterator[str]:
    if comparison.options.by_shape:
        return
    first, second = titles(comparison.first.source, comparison.second.source)
    lists = [
        ("In the maximum agreement subtree", comparison.agreement),
        ("In every maximum agreement subtree", comparison.core or ()),
        ("Conflicting", comparison.conflicting),
        (f"Only in {first}", comparison.only_first),
        (f"Only in {second}", comparison.only_second),
        ("Dropped", comparison.dropped),
    ]
    yield from (_name_line(heading, names) for heading, names in lists if names)
    if comparison.core == () and comparison.size:
        yield "No taxon is in every maximum agreement subtree."
    if any(len(names) > MOST_NAMES for _, names in lists):
        yield "--json and --table list every name."
    if comparison.conflicting and comparison.core is None:
        yield "Another subtree of this size may leave out other taxa; --core finds those in all."


def _name_line(heading: str, names: Sequence[str]) -> str:
    shown = listed(names[:MOST_NAMES], len(names)) if len(names) > MOST_NAMES else ", ".join(names)
    return f"{heading} ({len(names):,}): {shown}"


def _statistic_lines(comparison: Comparison) -> Iterator[str]:
    if comparison.shared and comparison.robinson_foulds is not None:
        yield f"Robinson-Foulds distance on the shared taxa: {comparison.robinson_foulds:,}"
    if chance := comparison.chance:
        yield (
            f"By chance: mean size {chance.mean:,.1f}, P = {chance.p:.3g} "
            f"({counted(chance.permutations, 'shuffle')}, seed {chance.seed})"
        )
