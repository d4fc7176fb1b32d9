"""Column widths and wrapping headings, for every table on screen and on paper."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFontMetrics, QFontMetricsF
from PySide6.QtWidgets import QTableView

from railcap_gui.widgets.theme import Theme

_PADDING = 12
NARROWEST = 46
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


def fit_columns(view: QTableView) -> bool:
    """Fill the view's width, by a sample of the cells. True if any long text must now wrap."""
    columns = range(view.model().columnCount())
    contents = [_content_width(view, column) + _PADDING for column in columns]
    least = [
        max(min(width, _WRAPS_PAST), NARROWEST * _holds_numbers(view, column))
        for column, width in enumerate(contents)
    ]
    widths = set_widths(view, least, contents, fill=True)
    return any(content > width for content, width in zip(contents, widths, strict=True))


def set_widths(
    view: QTableView, least: Sequence[int], wanted: Sequence[int], fill: bool = False
) -> list[int]:
    """Size the columns, and the heading to its wrapped lines. With `fill`, to all the room."""
    model, plain, room = view.model(), view.fontMetrics(), view.viewport().width()
    headings = [str(model.headerData(c, Qt.Orientation.Horizontal)) for c in range(len(least))]
    floors = [
        max(width, longest_word(plain, heading) + _PADDING)
        for width, heading in zip(least, headings, strict=True)
    ]
    unwrapped = [plain.horizontalAdvance(heading) + _PADDING for heading in headings]
    shared = share_width(share_width(floors, wanted, room), unwrapped, room)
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
    return widths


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
