"""Users' text, made fit for one line of a figure."""

import re

# What would break the line, or is not allowed in XML.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def one_line(text: str) -> str:
    return text if text.isprintable() else _UNPRINTABLE.sub(" ", text)
