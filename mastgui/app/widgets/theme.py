"""The light and the dark look, and the icons that follow them."""

from dataclasses import asdict, dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path
from string import Template

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication, QWidget

RESOURCES = Path(str(files("mastgui.resources")))
THEMES = {"system": "As the &System", "light": "&Light", "dark": "&Dark"}


@dataclass(frozen=True)
class Colours:
    window: str
    base: str
    text: str
    muted: str
    faint: str
    line: str
    hover: str
    accent: str
    on_accent: str
    tint: str
    error: str
    error_tint: str


LIGHT = Colours(
    window="#f4f5f7",
    base="#ffffff",
    text="#1c2128",
    muted="#59636e",
    faint="#9aa3ad",
    line="#d5dae0",
    hover="#e6e9ed",
    accent="#0b68a8",
    on_accent="#ffffff",
    tint="#e3f0fa",
    error="#a3261b",
    error_tint="#fdeceb",
)
DARK = Colours(
    window="#25292f",
    base="#1b1e23",
    text="#e6e9ed",
    muted="#a3acb7",
    faint="#69727d",
    line="#3d444d",
    hover="#343a42",
    accent="#62b4ee",
    on_accent="#10202c",
    tint="#20384b",
    error="#ffaaa2",
    error_tint="#46262a",
)


def is_dark() -> bool:
    return QApplication.palette().window().color().lightness() < 128


def colours() -> Colours:
    return DARK if is_dark() else LIGHT


def apply_theme(name: str, window: QWidget) -> None:
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    chosen = DARK if name == "dark" or (name != "light" and system_is_dark) else LIGHT
    QApplication.setPalette(_palette(chosen))
    sheet = Template((RESOURCES / "window.qss").read_text(encoding="utf-8"))
    icons = (RESOURCES / "icons").as_posix()
    shade = "dark" if chosen is DARK else "light"
    busy_overlay = chosen.base.replace("#", "#d0")  # Qt puts the opacity first.
    window.setStyleSheet(
        sheet.substitute(asdict(chosen), icons=icons, shade=shade, busy_overlay=busy_overlay)
    )


def _palette(chosen: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(chosen.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for roles, colour in (
        (texts, chosen.text),
        ((role.Base, role.ToolTipBase), chosen.base),
        ((role.Window, role.Button, role.AlternateBase), chosen.window),
        ((role.Highlight, role.Link, role.Accent), chosen.accent),
        ((role.HighlightedText,), chosen.on_accent),
        ((role.PlaceholderText,), chosen.muted),
        ((role.Mid,), chosen.line),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(chosen.faint))
    return palette


def app_icon() -> QIcon:
    return QIcon(_rendered((RESOURCES / "icon.svg").read_bytes(), 256))


def icon(name: str, size: int = 72) -> QIcon:
    """A line icon in the present theme's colours."""
    return _icon(name, size, colours())


@cache
def _icon(name: str, size: int, chosen: Colours) -> QIcon:
    drawing = (RESOURCES / "icons" / f"{name}.svg").read_bytes()
    result = QIcon()
    for mode, colour in (QIcon.Mode.Normal, chosen.muted), (QIcon.Mode.Disabled, chosen.faint):
        result.addPixmap(_rendered(drawing.replace(b"currentColor", colour.encode()), size), mode)
    return result


def _rendered(svg: bytes, size: int) -> QPixmap:
    pixmap = QPixmap(size, size)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(QByteArray(svg)).render(painter)
    return pixmap
