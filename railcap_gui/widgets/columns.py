"""Column widths and wrapping headings, for every table on screen and on paper."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFontMetrics, QFontMetricsF
from PySide6.QtWidgets import QTableView

from railcap_gui.widgets.theme import Theme

_PADDING = 12
_NARROWEST = 46
_WIDEST = 340
_WRAPS_PAST = 130
_SAMPLED_TEXTS = 30
_SAMPLED_NUMBERS = 10
_WRAPPED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap


def longest_word(metrics: QFontMetrics | QFontMetricsF, text: str) -> float:
    return max((metrics.horizontalAdvance(word) for word in text.split(" ")), default=0)


def heading_text(heading: object) -> str:
    """A word joiner keeps a unit such as km/h on one line."""
    return str(heading).replace("/", "/\u2060")


def share_width(least: Sequence[float], wanted: Sequence[float], room: float) -> list[float]:
    """Every column gets its least; the room left goes toward what each wants."""
    wishes = [max(want - low, 0) for low, want in zip(least, wanted, strict=True)]
    granted = min(max(room - sum(least), 0) / (sum(wishes) or 1), 1)
    return [low + wish * granted for low, wish in zip(least, wishes, strict=True)]


def prepare(view: QTableView) -> None:
    """The look that all tables share."""
    if Theme.of(view.palette()).is_dark:  # where the style's own lines cannot be seen
        view.setStyleSheet("QTableView { gridline-color: rgba(150, 150, 150, 70); }")
    view.setWordWrap(False)
    view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
    view.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag(_WRAPPED))
    view.horizontalHeader().setHighlightSections(False)
    rows = view.verticalHeader()
    rows.setMinimumSectionSize(1)
    rows.setDefaultSectionSize(view.fontMetrics().height() + 7)


def fit_columns(view: QTableView, fill: bool = False, text_width: int = 0) -> bool:
    """Size the columns to a sample of their cells, and the heading to its wrapped lines.

    With `fill` they take the view's whole width, and long text gives way first; the result says
    whether any must now wrap. `text_width` is the least width of a column of text.
    """
    model, plain = view.model(), view.fontMetrics()
    columns = range(model.columnCount())
    headings = [str(model.headerData(c, Qt.Orientation.Horizontal)) for c in columns]
    contents = [_content_width(view, column) + _PADDING for column in columns]
    least = []
    for column, heading in zip(columns, headings, strict=True):
        floor = _NARROWEST if _holds_numbers(view, column) else text_width
        content = min(contents[column], _WRAPS_PAST if fill else _WIDEST)
        least.append(max(content, longest_word(plain, heading) + _PADDING, floor))
    room = view.viewport().width()
    unwrapped = [plain.horizontalAdvance(heading) + _PADDING for heading in headings]
    shared = share_width(share_width(least, contents, room), unwrapped, room)
    if fill and shared:
        shared = share_width(shared, [width + room for width in shared], room)
    widths = [int(width) for width in shared]
    if fill and widths:
        widths[0] += max(room - sum(widths), 0)
    height = plain.height()
    for column, width in enumerate(widths):
        view.setColumnWidth(column, width)
        bounds = plain.boundingRect(QRect(0, 0, width - 8, 0), _WRAPPED, headings[column])
        height = max(height, bounds.height())
    view.horizontalHeader().setFixedHeight(height + 8)
    return any(content > width for content, width in zip(contents, widths, strict=True))


def _holds_numbers(view: QTableView, column: int) -> bool:
    alignment = view.model().index(0, column).data(Qt.ItemDataRole.TextAlignmentRole)
    return bool((alignment or 0) & Qt.AlignmentFlag.AlignRight)


def _content_width(view: QTableView, column: int) -> int:
    model = view.model()
    count = model.rowCount()
    sampled = _SAMPLED_NUMBERS if _holds_numbers(view, column) else _SAMPLED_TEXTS
    rows = range(0, count, max(count // sampled, 1))
    texts = {row: str(model.index(row, column).data() or "") for row in rows}
    widths = [0]
    for row in sorted(rows, key=lambda row: len(texts[row]))[-4:]:
        font = model.index(row, column).data(Qt.ItemDataRole.FontRole) or view.font()
        widths.append(QFontMetrics(font).horizontalAdvance(texts[row]))
    return max(widths)
