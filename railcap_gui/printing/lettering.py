"""The bundled font, and text measured and drawn in page units of 1/96 inch."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import (
    QFont,
    QFontDatabase,
    QFontMetricsF,
    QPainter,
)
from PySide6.QtWidgets import QApplication

from railcap_engine.resources import resource_path
from railcap_gui.widgets.theme import PAPER

UNITS_PER_INCH = 96
UNITS_PER_MM = UNITS_PER_INCH / 25.4
BODY_SIZE = 12
SMALL_SIZE = 10
WRAPPED = Qt.TextFlag.TextWordWrap | Qt.TextFlag.TextDontClip

Draw: TypeAlias = Callable[[QPainter, QRectF], None]


@dataclass(frozen=True)
class Piece:
    """A strip of the page that is never cut."""

    height: float
    draw: Draw | None = None
    keep_with_next: bool = False
    heading: "Piece | None" = None
    """Repeated above this piece when it opens a page."""


@cache
def ensure_application() -> object:
    """Fonts need a Qt application; from the command line it is one that needs no display."""
    platform = [] if os.name == "nt" else ["-platform", "offscreen"]
    return QApplication.instance() or QApplication(["railcap", *platform])


@cache
def _family() -> str:
    ensure_application()
    paths = sorted(resource_path("fonts").glob("*.ttf"))
    added = [QFontDatabase.addApplicationFont(str(path)) for path in paths]
    return QFontDatabase.applicationFontFamilies(added[0])[0]


def print_font(size: int = BODY_SIZE, bold: bool = False) -> QFont:
    """Sized in pixels and unhinted, so that it measures the same on every device."""
    font = QFont(_family())
    font.setPixelSize(size)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def text_height(text: str, font: QFont, width: float) -> float:
    metrics = QFontMetricsF(font)
    if "\n" not in text and len(text) * font.pixelSize() < width:
        return metrics.height()  # most cells; a letter is no wider than the type is high
    bounds = metrics.boundingRect(QRectF(0, 0, width, 0), _flags(text, font, width), text)
    return bounds.height()


def _flags(text: str, font: QFont, width: float) -> int:
    """A word too long for its line is broken, not run over its neighbour."""
    word = max(text.split(), key=len, default="")
    if len(word) * font.pixelSize() > width < QFontMetricsF(font).horizontalAdvance(word) - 1:
        return Qt.TextFlag.TextWrapAnywhere | Qt.TextFlag.TextDontClip
    return WRAPPED


def draw_text(
    painter: QPainter,
    area: QRectF,
    text: str,
    font: QFont,
    alignment: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignLeft,
) -> None:
    painter.setFont(font)
    painter.setPen(PAPER.text)
    painter.drawText(area, alignment | _flags(text, font, area.width()), text)


def text_piece(text: str, font: QFont, width: float, keep_with_next: bool = False) -> Piece:
    return Piece(
        text_height(text, font, width) + 4,
        lambda painter, area: draw_text(painter, area, text, font),
        keep_with_next,
    )
