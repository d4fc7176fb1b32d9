"""Shows how the selected number came about: its typeset formula, and what each symbol means."""

import math

from PySide6.QtCore import QEvent, QMimeData, Qt, QUrl
from PySide6.QtGui import (
    QContextMenuEvent,
    QFont,
    QImage,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QApplication, QMenu, QTextBrowser

from railcap_engine.i18n import tr
from railcap_engine.reports.typesetting.plain_text import notation_text, statement_text
from railcap_engine.reports.typesetting.statement import Statement, statement_of
from railcap_engine.working import Figure
from railcap_gui.results.formula_layout import SetFormula, Typesetter
from railcap_gui.results.working_html import BACK, WorkingHtml, muted_html
from railcap_gui.shell.session import Session
from railcap_gui.widgets.theme import Theme

_MARGIN = 8
_FORMULA_SCALE = 1.2
_ROOM_FOR_FORMULA = "formula"  # an empty picture; the formula is painted over it, as vectors
_PICTURE = "\ufffc"  # what a picture is in a document's text


class WorkingPanel(QTextBrowser):
    """An input's name is a link: to its own working, or if it was entered to its cell.

    Tab and Enter follow the links, Backspace goes back, and Copy with nothing selected takes all.
    """

    def __init__(self, session: Session) -> None:
        super().__init__(openLinks=False)
        self._session = session
        self._trail: list[Figure] = []
        self._linked: list[Figure] = []
        self._statement: Statement | None = None
        self._formula = SetFormula()
        self._shown: object = None
        self.document().setDocumentMargin(_MARGIN)
        self.setAccessibleName(str(tr("Working")))
        self.anchorClicked.connect(self._follow)
        session.working_requested.connect(self.show_figure)
        self.show_figure(None)

    @property
    def figure(self) -> Figure | None:
        """The one whose working is on show."""
        return self._trail[-1] if self._trail else None

    def show_figure(self, figure: Figure | None) -> None:
        self._show_trail([figure] if figure else [])

    def toPlainText(self) -> str:
        """With the formula spelled out."""
        return statement_text(self._statement) if self._statement else super().toPlainText()

    def _show_trail(self, trail: list[Figure]) -> None:
        self._trail = trail
        self._statement = statement_of(trail[-1]) if trail else None
        self._render()
        self.setAccessibleDescription(self.toPlainText())

    def _render(self) -> None:
        theme = Theme.of(self.palette())
        if not self._statement:
            hint = tr("Select a result to see its formula, the numbers put in and the source.")
            self.setHtml(muted_html(hint, theme))
            self._shown = None
            return
        words = WorkingHtml(self._statement, theme)
        above = words.above_formula(self._trail[-2] if len(self._trail) > 1 else None)
        below, self._linked = words.below_formula(), words.linked
        font = QFont(self.font())
        font.setPixelSize(round(_FORMULA_SCALE * self.fontInfo().pixelSize()))
        # Every edit sends the figure again, and most leave it as it was.
        shown = (above, self._statement.equation, below, font, self.width())
        if shown == self._shown:
            return
        self._shown = shown
        # Room is always left for the scroll bar, so that its coming does not move the breaks.
        edges = 2 * (_MARGIN + self.frameWidth()) + self.verticalScrollBar().sizeHint().width()
        self._formula = Typesetter(font).set(self._statement.equation, self.width() - edges)
        width, height = math.ceil(self._formula.width), math.ceil(self._formula.height)
        room = f'<img src="{_ROOM_FOR_FORMULA}" width="{width}" height="{height}">'
        self.setHtml(f'{above}<p style="margin:4px 0 10px 0">{room}</p>{below}')

    def loadResource(self, kind: int, name: QUrl | str) -> QImage:
        blank = QImage(1, 1, QImage.Format.Format_ARGB32)
        blank.fill(Qt.GlobalColor.transparent)
        return blank

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        document = self.document()
        if self._statement:
            block = document.findBlockByNumber(2 if len(self._trail) > 1 else 1)
            room = document.documentLayout().blockBoundingRect(block)
            left = room.left() - self.horizontalScrollBar().value()
            top = room.top() - self.verticalScrollBar().value()
            with QPainter(self.viewport()) as painter:
                self._formula.paint(painter, left, top, self.palette().text().color())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._statement:
            self._render()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange):
            self._render()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self._copy()
        elif event.key() == Qt.Key.Key_Backspace or event.matches(QKeySequence.StandardKey.Back):
            self._show_trail(self._trail[:-1] or self._trail)
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(str(tr("Copy the working")), self._copy_all).setEnabled(bool(self._trail))
        menu.popup(event.globalPos())

    def createMimeDataFromSelection(self) -> QMimeData:
        formula = notation_text(self._statement.equation) if self._statement else ""
        data = QMimeData()
        data.setText(self.textCursor().selection().toPlainText().replace(_PICTURE, formula))
        return data

    def _copy(self) -> None:
        cursor = self.textCursor()
        # Tab selects a link, which is no wish to copy that alone.
        if cursor.hasSelection() and not cursor.charFormat().isAnchor():
            self.copy()
        else:
            self._copy_all()

    def _copy_all(self) -> None:
        QApplication.clipboard().setText(self.toPlainText())

    def _follow(self, link: QUrl) -> None:
        if link.toString() == BACK:
            self._show_trail(self._trail[:-1])
        elif (figure := self._linked[int(link.toString())]).inputs and figure is not self.figure:
            self._show_trail([*self._trail, figure])
        else:
            self._session.place_requested.emit(figure.place)
