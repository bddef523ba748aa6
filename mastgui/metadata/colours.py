"""Microreact's conventions: a column `NAME__colour` gives the colours of the column `NAME`."""

import re
from collections.abc import Sequence

_STYLE = re.compile(r"(.+)__(colou?r|shape|url)", re.IGNORECASE)
_AUTOMATIC = re.compile(r"(?<=.)__autocolou?r$", re.IGNORECASE)
_HEX = re.compile(r"#?([0-9a-f]{6})(?:[0-9a-f]{2})?|#([0-9a-f]{3})")
_NAMED = {
    "black": "000000", "blue": "0000ff", "brown": "a52a2a", "cyan": "00ffff", "gold": "ffd700",
    "darkblue": "00008b", "darkgreen": "006400", "darkred": "8b0000", "gray": "808080",
    "green": "008000", "grey": "808080", "lightblue": "add8e6", "lightgreen": "90ee90",
    "lightgray": "d3d3d3", "lightgrey": "d3d3d3", "lime": "00ff00", "magenta": "ff00ff",
    "maroon": "800000", "navy": "000080", "olive": "808000", "orange": "ffa500", "pink": "ffc0cb",
    "purple": "800080", "red": "ff0000", "silver": "c0c0c0", "teal": "008080", "violet": "ee82ee",
    "white": "ffffff", "yellow": "ffff00",
}  # fmt: skip


def styled_columns(headings: Sequence[str]) -> dict[str, tuple[int, int | None]]:
    """For each column to show, its place and that of its colours."""
    places: dict[str, int] = {}
    for at, heading in enumerate(headings):
        bare = _AUTOMATIC.sub("", heading)
        places[heading if bare in headings or bare in places else bare] = at
    folded = {name.casefold() for name in places}
    colours = {}
    for name in list(places):
        if (style := _STYLE.fullmatch(name)) and style[1].casefold() in folded:
            at = places.pop(name)
            if style[2][0] in "cC":
                colours[style[1].casefold()] = at
    return {name: (at, colours.get(name.casefold())) for name, at in places.items()}


def colours_by_value(values: Sequence[str], colours: Sequence[str]) -> dict[str, str]:
    """As `#rrggbb`. A value has the first colour that stands beside it."""
    found: dict[str, str] = {}
    for value, colour in dict.fromkeys(zip(values, colours, strict=True)):
        if digits := _HEX.fullmatch(_NAMED.get(colour.lower(), colour.lower())):
            found.setdefault(value, "#" + (digits[1] or "".join(2 * one for one in digits[2])))
    return found
