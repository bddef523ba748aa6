"""The words of a NEXUS command."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

_BRACKET = re.compile(r"[\[\]]")


class Word(NamedTuple):
    text: str
    is_mark: bool
    starts_line: bool


@cache
def _pattern(marks: str) -> re.Pattern[str]:
    # A quote closes only where a word may end, which lets bare apostrophes through.
    ends = rf"(?![^\s\[{marks}])"
    return re.compile(
        rf"([\s\0-\x1f]*+)(?:(\[)|([{marks}])"
        rf"|'((?:[^'\\]|''|\\'(?!'|\s*(?:[,;]|$)|[ \t]*[\r\n])|\\|(?<=[^\s{marks}])'(?!{ends}))*+)'{ends}"
        rf'|"((?:[^"]|"")*+)"{ends}'
        rf"|([^\s\0-\x1f\[{marks}]+))"
    )


def words(text: str, marks: str) -> Iterator[Word]:
    """Words without their quotes and without comments. Each of `marks` is a word by itself."""
    match_at = _pattern(marks).match
    at = 0
    starts_line = False
    while match := match_at(text, at):
        blank, comment, mark, single, double, plain = match.groups()
        starts_line = starts_line or "\n" in blank or "\r" in blank
        at = match.end()
        if comment:
            at = _comment_end(text, at)
            continue
        if single is not None:
            plain = single.replace("''", "'") if "''" in single else single.replace("\\'", "'")
        elif double is not None:
            plain = double.replace('""', '"')
        yield Word(mark or plain, mark is not None, starts_line)
        starts_line = False


def _comment_end(text: str, at: int) -> int:
    depth = 1
    for bracket in _BRACKET.finditer(text, at):
        depth += 1 if bracket[0] == "[" else -1
        if not depth:
            return bracket.end()
    return len(text)
