"""Colours and sizes.

Blue and vermilion stay apart for colour-blind readers. In greyscale the agreement subtree is the
darkest and thickest, and markers and dashes tell the rest apart.
"""

from dataclasses import dataclass

from mastgui.analysis.status import Status


@dataclass(frozen=True)
class Style:
    """Colours are "#rrggbb". Sizes are in pixels on the screen and in points on a page."""

    font_family: str = "Arial"
    font_size: float = 12
    italic_names: bool = False
    spaced_names: bool = False
    line_width: float = 1.0
    """Of a plain branch. Those of the agreement subtree are twice as wide."""
    connector_width: float = 1.0
    agree: str = "#0b5394"
    conflict: str = "#d55e00"
    unshared: str = "#8f8f8f"
    background: str = "#ffffff"
    text: str = "#1a1a1a"
    faint_text: str = "#636363"
    mark: str = "#f5c400"
    mark_opacity: float = 0.34
    """Of a selection. A hover has half of it."""
    levels: tuple[str, ...] = ("#ec83c3", "#82dcbb", "#f6e469", "#c9c2f8", "#d9d4ca")
    """Of centroid paths, from the root's outwards."""

    def colour_of(self, status: int) -> str:
        if status == Status.NONE:
            return self.faint_text
        if status == Status.AGREES:
            return self.agree
        return self.conflict if status == Status.CONFLICTS else self.unshared

    def tint(self, colour: str, strength: float) -> str:
        """The colour, faded towards the background."""
        pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(self.background[1:]), strict=True)
        return "#" + bytes(round(back + (fore - back) * strength) for fore, back in pairs).hex()


LIGHT = Style()
DARK = Style(
    agree="#7cc4fa",
    conflict="#f08a3c",
    unshared="#878c93",
    background="#1c1e22",
    text="#e8eaed",
    faint_text="#a9aeb5",
    mark="#ffd84a",
    mark_opacity=0.2,
    levels=("#b03a85", "#17805e", "#857414", "#5c50b0", "#57534c"),
)
