"""A small image of what an export would give, and a description of it."""

from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QColor, QImage, QPainter

from engine.runtime.control import Control
from mastgui.figure.export.files import check_raster, pixel_size, render
from mastgui.figure.export.sheet import Sheet
from mastgui.figure.layout import Layout
from mastgui.figure.page import FULL_PAGE, POINTS_PER_MM, RASTERS, Page

FINER = 2
TALLEST = 5
"""In widths of the figure. Of a taller one, the preview shows the first rows."""


class Preview(NamedTuple):
    image: QImage
    width: float
    height: float
    """Both in mm."""
    tree_share: float
    summary: str


def preview(layout: Layout, page: Page, pixels_wide: int, control: Control) -> Preview:
    """Of the page's preferred format. It refuses what the export would refuse."""
    sheet = Sheet(layout, page, page.preferred_format)
    width, height = sheet.width / POINTS_PER_MM, sheet.height / POINTS_PER_MM
    size = f"{width:,.0f} × {height:,.0f} mm"
    if sheet.kind in RASTERS:
        check_raster(sheet)
        size += ", {:,} × {:,} pixels".format(*pixel_size(sheet, page.dpi))
    if sheet.page_count > 1:
        size += f", {sheet.page_count:,} pages"
    shown = sheet.shortened(TALLEST * sheet.width)
    dpi = 72 * pixels_wide / max(shown.width, shown.height / TALLEST)
    # Drawn finer and then reduced, so that lines are not rounded to whole pixels.
    image = render(shown, FINER * dpi, control)
    image = image.scaledToWidth(image.width() // FINER, Qt.TransformationMode.SmoothTransformation)
    is_part = shown is not sheet or sheet.page_count > 1
    if is_part:
        sheet.count_lost_supports(control)
    sentences = [size + ".", *sheet.notices]
    if is_part:
        sentences.append("The preview shows the first rows.")
    if page.height is None and not page.paginate and height > 2 * FULL_PAGE:
        sentences.append("Set the height to a full page for an overview with the clades labelled.")
    if page.transparent:
        _put_on_checks(image)
    return Preview(image, width, height, 200 * sheet.tree_width / sheet.width, " ".join(sentences))


def _put_on_checks(image: QImage) -> None:
    tile = QImage(16, 16, QImage.Format.Format_RGB32)
    tile.fill(QColor("white"))
    with QPainter(tile) as painter:
        for corner in 0, 8:
            painter.fillRect(corner, corner, 8, 8, QColor("#e6e6e6"))
    with QPainter(image) as painter:
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_DestinationOver)
        painter.fillRect(image.rect(), QBrush(tile))
