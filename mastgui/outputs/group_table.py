"""The list of groups, with the evidence that each moved against, for a spreadsheet."""

from engine.runtime.control import Control
from mastgui.analysis.findings.groups import Groups
from mastgui.common.text import spreadsheet_text
from mastgui.outputs.table import Cell, delimited

_HEADER = (
    *("group", "size", "title", "difference"),
    *("first_support", "second_support", "first_length", "second_length"),
)


def group_table(groups: Groups, control: Control) -> str:
    control.begin("Copying")
    rows: list[tuple[Cell, ...]] = [_HEADER]
    for index, (names, title) in enumerate(zip(groups.names, groups.titles, strict=True)):
        control.check()
        control.progress = index / len(groups.names)
        why = groups.why(index + 1)
        groupings = why.groupings if why else (None, None)
        difference = "" if why is None else "contradicted" if why.contradicts else "unresolved"
        supports = (each and each.support for each in groupings)
        lengths = (each and each.length for each in groupings)
        rows.append(
            (index + 1, len(names), spreadsheet_text(title), difference, *supports, *lengths)
        )
    return "".join(delimited(rows, "\t"))
