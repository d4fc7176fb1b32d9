"""The title block, the approval block and the lines for signatures."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from railcap_engine.i18n import tr
from railcap_engine.model.report import ReportForm
from railcap_engine.reports.note.structure import TITLE, Note
from railcap_engine.reports.report import Part, Report
from railcap_gui.printing.blocks import centred_piece
from railcap_gui.printing.lettering import (
    SMALL_SIZE,
    Piece,
    draw_text,
    print_font,
    text_height,
    text_piece,
)
from railcap_gui.widgets.theme import PAPER

_APPROVAL_WIDTH = 260
_BLANK = "_" * 14


def note_head(note: Note, width: float) -> list[Piece]:
    """With no approver entered, the approval block is left to fill in by hand."""
    return [
        _letterhead(note.form.organisation, _approval(note.form), width),
        Piece(6),
        centred_piece(TITLE, print_font(19, bold=True), width),
        centred_piece(note.subject, print_font(13), width),
        Piece(8, _rule),
    ]


def title_block(report: Report, part: Part, width: float) -> list[Piece]:
    """For a sheet that is signed by itself."""
    form, pieces = report.form, []
    approval = _approval(form) if form.approver_position or form.approver_name else ""
    if form.organisation or approval:
        pieces.append(_letterhead(form.organisation, approval, width))
    pieces.append(text_piece(str(part.title), print_font(19, bold=True), width))
    if title := str(report.title):
        pieces.append(text_piece(title, print_font(13), width))
    return [*pieces, Piece(12, _rule)]


def _letterhead(organisation: str, approval: str, width: float) -> Piece:
    font, left_width = print_font(11), width - (_APPROVAL_WIDTH + 20 if approval else 0)

    def draw(painter: QPainter, area: QRectF) -> None:
        draw_text(painter, area.adjusted(0, 0, left_width - width, 0), organisation, font)
        draw_text(painter, area.adjusted(width - _APPROVAL_WIDTH, 0, 0, 0), approval, font)

    texts = ((organisation, left_width), (approval, _APPROVAL_WIDTH))
    return Piece(max(text_height(text, font, room) for text, room in texts) + 12, draw)


def _approval(form: ReportForm) -> str:
    position = form.approver_position or f"\n{_BLANK * 2}_______"
    signature = f"\n{_BLANK} {form.approver_name or _BLANK + '______'}"
    return "\n".join((str(tr("APPROVED")), position, signature, f"\n«___» {_BLANK} 20___"))


def _rule(painter: QPainter, area: QRectF) -> None:
    painter.setPen(QPen(PAPER.text, 1))
    painter.drawLine(QLineF(area.left(), area.top() + 2, area.right(), area.top() + 2))


def signature_lines(form: ReportForm, width: float) -> list[Piece]:
    """They stay together."""
    return [_signature(str(position), name, width) for position, name in form.signing()]


def _signature(position: str, name: str, width: float) -> Piece:
    font, small = print_font(11), print_font(SMALL_SIZE - 2)
    slots = (
        (0.36, 0.54, "", tr("signature")),
        (0.57, 0.83, name, tr("name")),
        (0.86, 1, "", tr("date")),
    )
    on_the_line = Qt.AlignmentFlag.AlignBottom
    centred = Qt.AlignmentFlag.AlignHCenter

    def draw(painter: QPainter, area: QRectF) -> None:
        line_y, height = area.bottom() - 13, area.height() - 13
        draw_text(
            painter,
            QRectF(area.left(), area.top(), 0.34 * width, height),
            position,
            font,
            on_the_line,
        )
        for start, end, text, caption in slots:
            slot = QRectF(area.left() + start * width, area.top(), (end - start) * width, height)
            draw_text(painter, slot, text, font, on_the_line | centred)
            draw_text(painter, slot.translated(0, height + 1), str(caption), small, centred)
            painter.setPen(QPen(PAPER.text, 0.6))
            painter.drawLine(QLineF(slot.left(), line_y, slot.right(), line_y))

    tallest = max(text_height(position, font, 0.34 * width), text_height(name, font, 0.26 * width))
    return Piece(tallest + 28, draw, keep_with_next=True)
