"""The colours and lines that the graph's settings choose."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPen

from railcap_engine.model.graph import Graph, Ink, Stroke
from railcap_engine.model.traffic import Category
from railcap_gui.widgets.theme import Theme

# On a light ground, then on a dark one. Black is the theme's text.
_INKS = {
    Ink.RED: ("#d01818", "#ff6b61"),
    Ink.GREEN: ("#0b8a35", "#4fd07d"),
    Ink.BLUE: ("#1558c0", "#6cb2f5"),
    Ink.VIOLET: ("#8a2fb8", "#cf9bf5"),
    Ink.ORANGE: ("#c96500", "#f2a654"),
    Ink.GREY: ("#70767d", "#9aa1a9"),
}
_DASHES = {
    Stroke.DASHED: (6.0, 3.0),
    Stroke.DASH_DOTTED: (8.0, 2.5, 1.5, 2.5),
    Stroke.DOTTED: (1.5, 2.5),
}
_BOLD = 1.9


def colour_of(ink: Ink, theme: Theme) -> QColor:
    if ink is Ink.BLACK:
        return theme.text
    return QColor(_INKS[ink][theme.background.lightness() < 128])


def train_pen(
    graph: Graph, category: Category, theme: Theme, width: float, thin: bool = False
) -> QPen:
    """With `thin`, a bold line is drawn as an ordinary one, which is many times quicker."""
    ink, stroke = graph.style_of(category)
    pen = QPen(colour_of(ink, theme), width * (_BOLD if stroke is Stroke.BOLD and not thin else 1))
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if stroke in _DASHES:
        pen.setDashPattern(_DASHES[stroke])
    return pen
