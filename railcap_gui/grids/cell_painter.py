"""Measures and paints a cell's face. It is several times quicker than the style's own way."""

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPalette, QPen

from railcap_engine.reports.chart import Style
from railcap_gui.grids.cell_face import CellFace
from railcap_gui.widgets.common import scaled
from railcap_gui.widgets.theme import Theme

SCENARIO_STYLE = Style.FOURTH
"""The colour of whatever belongs to the scenario on show."""
ARROW_WIDTH = 15

_MARGIN = 4
_SLACK = 2  # the line of the grid, and rounding
_CORNER = 8
_BAR = 3
_NOTE_SCALE = 0.88
_WRAPS = int(Qt.TextFlag.TextWordWrap)
_LEFT, _RIGHT = int(Qt.AlignmentFlag.AlignLeft), int(Qt.AlignmentFlag.AlignRight)


class CellPainter:
    """With `wraps`, what is too long for one line takes more; otherwise its end is left out."""

    def __init__(self, font: QFont, wraps: bool) -> None:
        self._wraps = wraps
        self._plain, self._bold = QFont(font), scaled(font, bold=True)
        self._struck, self._small = QFont(font), scaled(font, _NOTE_SCALE)
        self._struck.setStrikeOut(True)
        self._small.setItalic(True)
        self._metrics, self._small_metrics = QFontMetrics(font), QFontMetrics(self._small)

    def width(self, face: CellFace) -> int:
        """On one line."""
        return sum(width for _, _, width in self._parts(face)) + self._frame(face)

    def least_width(self, face: CellFace) -> int:
        """With the note left out, or put below."""
        return self.width(face._replace(note=""))

    def height(self, face: CellFace, width: int) -> int:
        """Of the text alone."""
        if self.width(face) <= width:
            return self._metrics.height()
        room = QRect(0, 0, width - self._frame(face) + _SLACK, 0)
        value = face.text or face.struck
        height = self._metrics.boundingRect(room, _WRAPS, value).height() if value else 0
        if face.note:
            height += self._small_metrics.boundingRect(room, _WRAPS, face.note).height()
        return height

    def paint(
        self, painter: QPainter, cell: QRect, face: CellFace, palette: QPalette, is_selected: bool
    ) -> None:
        theme = Theme.of(palette)
        ink, muted = (
            theme.text,
            theme.muted if face.is_muted or face.note or face.has_list else None,
        )
        mark = None if face.severity is None else theme.severity(face.severity)
        if is_selected:
            painter.fillRect(cell, palette.highlight())
            ink = muted = palette.highlightedText().color()
        elif face.is_heading:
            painter.fillRect(cell, theme.tint(ink, 0.07))
        elif mark or face.differs:
            painter.fillRect(cell, theme.tint(mark or theme.colour(SCENARIO_STYLE), 0.18))
        muted = muted or ink
        room = cell.adjusted(_MARGIN, 0, -_MARGIN - ARROW_WIDTH * face.has_list, 0)
        if self._wraps and self.width(face) > cell.width():
            self._paint_lines(painter, room, face, muted if face.is_muted else ink, muted)
        else:
            self._paint_line(painter, room, face, muted if face.is_muted else ink, muted)
        if face.has_list:
            tip = QPoint(cell.right() - ARROW_WIDTH // 2, cell.center().y() + 3)
            _fill(painter, [tip, tip + QPoint(-4, -4), tip + QPoint(4, -4)], muted)
        if face.differs:
            bar = cell.adjusted(0, cell.height() - _BAR, 0, 0)
            painter.fillRect(bar, theme.colour(SCENARIO_STYLE))
        if mark:
            corner = cell.topLeft()
            _fill(painter, [corner, corner + QPoint(_CORNER, 0), corner + QPoint(0, _CORNER)], mark)

    @staticmethod
    def _frame(face: CellFace) -> int:
        return 2 * _MARGIN + _SLACK + ARROW_WIDTH * face.has_list

    def _parts(self, face: CellFace) -> list[tuple[str, QFont, int]]:
        advance, parts = self._metrics.horizontalAdvance, []
        if face.struck:
            parts.append(
                (face.struck, self._struck, advance(face.struck) + _MARGIN * bool(face.text))
            )
        if face.text:
            font = self._bold if face.is_heading else self._plain
            measure = QFontMetrics(font).horizontalAdvance if face.is_heading else advance
            parts.append((face.text, font, measure(face.text)))
        if face.note:
            note = f", {face.note}" if parts else face.note
            parts.append((note, self._small, self._small_metrics.horizontalAdvance(note) + 1))
        return parts

    def _paint_line(
        self, painter: QPainter, room: QRect, face: CellFace, ink: QColor, muted: QColor
    ) -> None:
        parts = self._parts(face)
        spare = room.width() - sum(width for _, _, width in parts)
        x = room.left() + (max(spare, 0) if face.is_right else 0)
        baseline = (
            room.top() + (room.height() - self._metrics.height()) // 2 + self._metrics.ascent()
        )
        for text, font, width in parts:
            if (left := room.right() + 2 - x) < width:
                text = QFontMetrics(font).elidedText(text, Qt.TextElideMode.ElideRight, left)
            painter.setFont(font)
            painter.setPen(muted if font is self._small else ink)
            painter.drawText(x, baseline, text)
            x += width

    def _paint_lines(
        self, painter: QPainter, room: QRect, face: CellFace, ink: QColor, muted: QColor
    ) -> None:
        flags = _WRAPS | (_RIGHT if face.is_right else _LEFT)
        spare = room.height() - self.height(face, room.width() + self._frame(face) - _SLACK)
        room = room.adjusted(0, max(spare // 2, 0), 0, 0)
        if value := face.text or face.struck:
            painter.setFont(self._plain if face.text else self._struck)
            painter.setPen(ink)
            painter.drawText(room, flags, value)
            room.setTop(room.top() + self._metrics.boundingRect(room, flags, value).height())
        painter.setFont(self._small)
        painter.setPen(muted)
        painter.drawText(room, flags, face.note)


def _fill(painter: QPainter, corners: list[QPoint], colour: QColor) -> None:
    painter.setPen(QPen(Qt.PenStyle.NoPen))
    painter.setBrush(colour)
    painter.drawPolygon(corners)
