"""The pages in their groups, each with its icon and its mark."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPalette
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from railcap_engine.i18n import joined, tr
from railcap_engine.reports.chart import Style
from railcap_gui.pages.registry import PAGES
from railcap_gui.shell.frame import icons
from railcap_gui.shell.frame.page_marks import Mark, page_marks
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import scaled, tooltip
from railcap_gui.widgets.theme import Theme

_KEY = Qt.ItemDataRole.UserRole
_TEXT_LEFT, _TEXT_RIGHT = 32, 21  # the room for the icon and for the mark
_FOLDED_WIDTH = 50
_PADDING = 10
_WRAPPED = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap
_LOOKS = {
    Mark.EMPTY: ("mark_empty", Style.MUTED),
    Mark.COMPLETE: ("mark_complete", Style.THIRD),
    Mark.FAULTY: ("mark_faulty", Style.ALERT),
}

Index = QModelIndex | QPersistentModelIndex


class PageList(QListWidget):
    page_chosen = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.marks: dict[str, Mark] = {}
        self.is_folded = False
        self._items: dict[str, QListWidgetItem] = {}
        part = None
        for entry in PAGES:
            if entry.part is not part:
                part = entry.part
                QListWidgetItem(str(part), self).setFlags(Qt.ItemFlag.NoItemFlags)
            self._items[entry.key] = QListWidgetItem(str(entry.title), self)
            self._items[entry.key].setData(_KEY, entry.key)
        words = (word for entry in PAGES for word in str(entry.title).split())
        self.text_width = max(map(self.fontMetrics().horizontalAdvance, words)) + 4
        self.text_width = max(self.text_width, 16 * self.fontMetrics().averageCharWidth())
        self.full_width = _TEXT_LEFT + self.text_width + _TEXT_RIGHT
        self.setFixedWidth(self.full_width)
        self.setFrameShape(QListWidget.Shape.NoFrame)
        self.viewport().setBackgroundRole(QPalette.ColorRole.Window)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName(str(tr("Pages")))
        self.setItemDelegate(_RowPainter(self))
        self.currentRowChanged.connect(self._announce)
        # With the problems, which follow an edit once its results are repainted.
        session.problems_changed.connect(self._show_marks)
        self._show_marks()

    @property
    def current_key(self) -> str:
        item = self.currentItem()
        return str(item.data(_KEY)) if item else PAGES[0].key

    def row_of(self, key: str) -> int:
        return self.row(self._items.get(key) or self._items[PAGES[0].key])

    def fold(self, is_folded: bool) -> None:
        """Show only the icons and the marks. Every row stays at its height."""
        self.is_folded = is_folded
        self.setFixedWidth(_FOLDED_WIDTH if is_folded else self.full_width)

    def _announce(self) -> None:
        self.page_chosen.emit(self.current_key)

    def _show_marks(self) -> None:
        before, self.marks = self.marks, page_marks(self._session.project, self._session.problems)
        for key, item in self._items.items():
            if self.marks[key] is not before.get(key):
                text = joined((item.text(), self.marks[key].value), ". ")
                item.setToolTip(tooltip(text))
                item.setData(Qt.ItemDataRole.AccessibleTextRole, str(text))


class _RowPainter(QStyledItemDelegate):
    def __init__(self, pages: PageList) -> None:
        super().__init__(pages)
        self._pages = pages

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        room = QRect(0, 0, self._pages.text_width, 0)
        text = self._pages.fontMetrics().boundingRect(room, _WRAPPED, index.data())
        return QSize(_FOLDED_WIDTH, max(text.height() + _PADDING, icons.SIZE + 6))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        palette = self._pages.palette()
        theme = Theme(palette.windowText().color(), palette.window().color())
        painter.save()
        if key := index.data(_KEY):
            self._paint_page(painter, option, theme, key, index.data())
        else:
            self._paint_heading(painter, option.rect, theme, index.data())
        painter.restore()

    def _paint_heading(self, painter: QPainter, row: QRect, theme: Theme, text: str) -> None:
        if self._pages.is_folded:
            painter.fillRect(row.left() + 6, row.center().y(), row.width() - 12, 1, theme.rule)
        else:
            painter.setPen(theme.muted)
            painter.setFont(scaled(self._pages.font(), 0.9, bold=True))
            painter.drawText(row.adjusted(8, 0, 0, -2), Qt.AlignmentFlag.AlignBottom, text)

    def _paint_page(
        self, painter: QPainter, option: QStyleOptionViewItem, theme: Theme, key: str, text: str
    ) -> None:
        row, state, accent = option.rect, option.state, theme.colour(Style.FIRST)
        is_current = key == self._pages.current_key
        if is_current:
            painter.fillRect(row, theme.tint(accent, 0.2))
            painter.fillRect(row.left(), row.top(), 3, row.height(), accent)
        elif QStyle.StateFlag.State_MouseOver in state:
            painter.fillRect(row, theme.tint(accent, 0.08))
        if QStyle.StateFlag.State_HasFocus in state:
            painter.setPen(accent)
            painter.drawRect(row.adjusted(0, 0, -1, -1))

        def draw(name: str, colour: QColor, left: int) -> None:
            picture = icons.pixmap(name, colour.name(), self._pages.devicePixelRatioF())
            painter.drawPixmap(left, row.top() + (row.height() - icons.SIZE) // 2, picture)

        draw(key, accent if is_current else theme.tint(theme.text, 0.8), row.left() + 7)
        mark, style = _LOOKS[self._pages.marks[key]]
        draw(mark, theme.colour(style), row.right() - icons.SIZE)
        if not self._pages.is_folded:
            painter.setPen(theme.text)
            painter.drawText(row.adjusted(_TEXT_LEFT, 0, -_TEXT_RIGHT, 0), _WRAPPED, text)
