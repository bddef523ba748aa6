"""The canvas of SVG files.

Qt's own generator keeps six digits, too few for the rows of a tall figure, and cuts a name into
several elements wherever the script changes. Here a name is one element, anchored at the end that
faces its branch, and each part of the picture is a named group that an editor can select.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from html import escape
from typing import TextIO

from engine.runtime.arrays import FloatArray
from mastgui.figure.canvas.qt import VECTOR_DETAIL
from mastgui.figure.canvas.shapes import Anchor, Box, Canvas, Font, Pen, table
from mastgui.figure.page import POINTS_PER_MM


class SvgCanvas(Canvas):
    def __init__(self, file: TextIO) -> None:
        super().__init__(VECTOR_DETAIL)
        self._write = file.write

    @contextmanager
    def document(self, width: float, height: float, title: str) -> Iterator[None]:
        """The size is in points."""
        self._write(
            '<?xml version="1.0" encoding="UTF-8"?>\n<svg xmlns="http://www.w3.org/2000/svg"'
            f' width="{width / POINTS_PER_MM:.2f}mm" height="{height / POINTS_PER_MM:.2f}mm"'
            f' viewBox="0 0 {width:.2f} {height:.2f}" xml:space="preserve">\n'
            f"<title>{escape(title, quote=False)}</title>\n"
        )
        yield
        self._write("</svg>\n")

    @contextmanager
    def group(self, name: str, clip: Box | None = None) -> Iterator[None]:
        attributes = f'id="{name}"'
        if clip is not None:
            self._write(f'<clipPath id="{name}-edge">{_RECT % clip}</clipPath>\n')
            attributes += f' clip-path="url(#{name}-edge)"'
        self._write(f"<g {attributes}>\n")
        yield
        self._write("</g>\n")

    def rules(self, lines: FloatArray, pen: Pen) -> None:
        cap = "" if pen.dashes else ' stroke-linecap="square"'
        for batch in self.batches(len(lines)):
            steps = "".join(map(_STEP.__mod__, map(tuple, lines[batch].tolist())))
            self._write(f'<path fill="none" {_stroke(pen)}{cap} d="{steps}"/>\n')

    def lines(self, lines: FloatArray, pen: Pen) -> None:
        self._shapes(f'fill="none" {_stroke(pen)}', f'<path d="{_STEP}"/>', lines)

    def curves(self, lines: FloatArray, pen: Pen) -> None:
        x1, y1, x2, y2 = lines.T
        third = (x2 - x1) / 3
        self._shapes(
            f'fill="none" {_stroke(pen)}',
            '<path d="M%.2f %.2fC%.2f %.2f %.2f %.2f %.2f %.2f"/>',
            table(x1, y1, x1 + third, y1, x2 - third, y2, x2, y2),
        )

    def boxes(self, boxes: FloatArray, colour: str, opacity: float = 1.0) -> None:
        self._shapes(f'fill="{colour}" fill-opacity="{opacity:.3g}"', _RECT, boxes)

    def polygons(self, corners: FloatArray, fill: str, pen: Pen | None = None) -> None:
        points = " ".join(["%.2f,%.2f"] * (corners.shape[1] // 2))
        self._shapes(f'fill="{fill}" {_stroke(pen)}', f'<polygon points="{points}"/>', corners)

    def discs(self, points: FloatArray, radius: float, fill: str, pen: Pen | None = None) -> None:
        shape = f'<circle cx="%.2f" cy="%.2f" r="{radius:.2f}"/>'
        self._shapes(f'fill="{fill}" {_stroke(pen)}', shape, points)

    def texts(
        self, texts: Sequence[str], points: FloatArray, font: Font, colour: str, anchor: Anchor
    ) -> None:
        if not texts:
            return
        family = escape(font.family.replace("'", ""))
        self._write(
            f'<g font-family="\'{family}\', Helvetica, sans-serif" font-size="{font.size:.4g}"'
            + ' font-style="italic"' * font.italic
            + ' font-weight="bold"' * font.bold
            + f' fill="{colour}" text-anchor="{anchor}">\n'
        )
        for batch in self.batches(len(texts)):
            for text, (x, y) in zip(texts[batch], points[batch].tolist(), strict=True):
                words = escape(text, quote=False)
                self._write(f'<text x="{x:.2f}" y="{y + font.drop:.2f}">{words}</text>\n')
        self._write("</g>\n")

    def _shapes(self, attributes: str, template: str, rows: FloatArray) -> None:
        if not len(rows):
            return
        self._write(f"<g {attributes}>\n")
        for batch in self.batches(len(rows)):
            self._write("".join([template % tuple(row) + "\n" for row in rows[batch].tolist()]))
        self._write("</g>\n")


_STEP = "M%.2f %.2fL%.2f %.2f"
_RECT = '<rect x="%.2f" y="%.2f" width="%.2f" height="%.2f"/>'


def _stroke(pen: Pen | None) -> str:
    if pen is None:
        return 'stroke="none"'
    attributes = f'stroke="{pen.colour}" stroke-width="{pen.width:.3g}"'
    if pen.opacity < 1:
        attributes += f' stroke-opacity="{pen.opacity:.3g}"'
    if pen.dashes:
        lengths = " ".join(f"{length * pen.width:.3g}" for length in pen.dashes)
        attributes += f' stroke-dasharray="{lengths}"'
    return attributes
