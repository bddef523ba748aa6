"""The few shapes that the picture is made of. Each call draws a whole array of them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from engine.runtime.arrays import FloatArray

Anchor = Literal["start", "middle", "end"]
BATCH = 500


class Pen(NamedTuple):
    colour: str
    width: float
    opacity: float = 1.0
    dashes: tuple[float, ...] = ()
    """The lengths of a dash and of a gap, in line widths."""


class Font(NamedTuple):
    family: str
    size: float
    italic: bool = False
    bold: bool = False

    @property
    def drop(self) -> float:
        """From the middle of a line of text down to its baseline."""
        return 0.34 * self.size


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height


def table(*columns: ArrayLike) -> FloatArray:
    """Columns side by side, with a single number repeated down its column."""
    made = np.empty((np.broadcast(*columns).size, len(columns)))
    for index, column in enumerate(columns):
        made[:, index] = column
    return made


class Canvas(ABC):
    """A line is a row (x1, y1, x2, y2), a box (left, top, width, height) and a point (x, y)."""

    def __init__(self, pixel: float) -> None:
        self.pixel = pixel
        """The finest detail worth drawing."""
        self.on_batch: Callable[[int], None] | None = None
        """Told how many shapes come next. It may raise to stop the drawing."""

    def batches(self, count: int) -> Iterator[slice]:
        """Short stretches, so that no call into Qt keeps other threads waiting."""
        for start in range(0, count, BATCH):
            if self.on_batch is not None:
                self.on_batch(min(BATCH, count - start))
            yield slice(start, start + BATCH)

    @abstractmethod
    def group(self, name: str, clip: Box | None = None) -> AbstractContextManager[None]:
        """Shapes that belong together, cut off at the edge of `clip`."""

    @abstractmethod
    def rules(self, lines: FloatArray, pen: Pen) -> None:
        """Level and upright lines with square ends, kept sharp. Only level ones may be dashed."""

    @abstractmethod
    def lines(self, lines: FloatArray, pen: Pen) -> None: ...

    @abstractmethod
    def curves(self, lines: FloatArray, pen: Pen) -> None:
        """Lines that leave and arrive level: y follows 3t² - 2t³ while x follows t."""

    @abstractmethod
    def boxes(self, boxes: FloatArray, colour: str, opacity: float = 1.0) -> None: ...

    @abstractmethod
    def polygons(self, corners: FloatArray, fill: str, pen: Pen | None = None) -> None:
        """Each row holds the x and y of every corner in turn."""

    @abstractmethod
    def discs(
        self, points: FloatArray, radius: float, fill: str, pen: Pen | None = None
    ) -> None: ...

    @abstractmethod
    def texts(
        self, texts: Sequence[str], points: FloatArray, font: Font, colour: str, anchor: Anchor
    ) -> None:
        """Each point is level with the middle of its text."""

    def text(
        self, text: str, x: float, y: float, font: Font, colour: str, anchor: Anchor = "start"
    ) -> None:
        self.texts([text], table(x, y), font, colour, anchor)
