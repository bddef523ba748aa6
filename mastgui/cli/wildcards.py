"""Expands `*.tre`, which the shells of Windows leave to the program."""

import argparse
import glob
import os
from collections.abc import Sequence


def with_matching_files(parser: argparse.ArgumentParser, words: Sequence[str]) -> list[str]:
    """`words`, with each pattern replaced by its files. The values of flags stay as they are."""
    expanded: list[str] = []
    values: float = 0
    for word in words:
        if word.startswith("-") and word != "-":
            values = _value_count(parser, word)
            expanded.append(word)
        else:
            expanded += [word] if values > 0 else matching_files(word)
            values -= 1
    return expanded


def matching_files(word: str) -> list[str]:
    """In the order of a folder's files. A word that matches none is left for its reader to name."""
    if not {"*", "?"} & set(word) or os.path.lexists(word):
        return [word]
    from mastgui.batch.tree_set import natural_key

    # Brackets are common in the names of folders, and no wildcards on Windows.
    return sorted(glob.glob(word.replace("[", "[[]")), key=natural_key) or [word]


def _value_count(parser: argparse.ArgumentParser, word: str) -> float:
    """How many of the next words belong to this flag, which may be abbreviated."""
    counts = {flag: action.nargs for action in parser._actions for flag in action.option_strings}
    flag = min((flag for flag in counts if flag.startswith(word)), key=len, default=None)
    if flag is None or word == "--":
        return 0
    count = counts[flag]
    return count if isinstance(count, int) else 1 if count in (None, "?") else float("inf")
