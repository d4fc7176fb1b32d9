"""A report's pages on screen, drawn by the code that prints them."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QPalette, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QHBoxLayout, QVBoxLayout, QWidget

from railcap_engine.i18n import Label, tr
from railcap_engine.reports.note.assembly import calculation_note
from railcap_engine.reports.note.structure import Note
from railcap_engine.reports.report import Report, report_outline, why_empty
from railcap_gui.printing.output import page_size, paint_page
from railcap_gui.printing.pages import PaperPage, paginate
from railcap_gui.shell.jobs import Steps
from railcap_gui.shell.session import Session
from railcap_gui.shell.task_bar import TaskBar
from railcap_gui.widgets.common import button, label, tooltip
from railcap_gui.widgets.theme import PAPER

_GAP = 12
_ZOOM_STEP = 1.2
_LEAST_SCALE, _MOST_SCALE, _MOST_FITTED_SCALE = 0.25, 4.0, 1.25
_LINE_STEP = 30


def report_of(session: Session) -> Report:
    """What the pages show, with no sheet calculated yet."""
    return report_outline(session.project, None, session.scenario, session.base)


def lay_out(note: Note) -> Steps[tuple[Note, list[PaperPage]]]:
    """The note with its pages. They need Qt's fonts, so they are set on the GUI thread."""
    pages = []
    for page in paginate(note):
        pages.append(page)
        yield None
    return note, pages


def _shown_size(page: PaperPage) -> QSizeF:
    """A turned page is shown as wide as an upright one, so that the text stays readable."""
    size, text_page = page_size(page), page_size(PaperPage(False))
    return size.scaled(text_page, Qt.AspectRatioMode.KeepAspectRatio) if page.landscape else size


class PagesView(QAbstractScrollArea):
    """Pages one under another. Only those in view are drawn."""

    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.note: Note | None = None
        self.pages: Sequence[PaperPage] = ()
        self.message: Label = ""
        """Stands in place of the pages while there are none."""
        self._zoom: float | None = None
        self._frames: list[QRectF] = []
        self.setAccessibleName(str(tr("Print preview")))
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.viewport().setBackgroundRole(QPalette.ColorRole.Mid)
        self.verticalScrollBar().valueChanged.connect(self.moved)

    @property
    def scale(self) -> float:
        room = self.viewport().width() - 2 * _GAP
        return self._zoom or max(min(room / self._widest(), _MOST_FITTED_SCALE), _LEAST_SCALE)

    @property
    def number(self) -> int:
        """Of the page in the middle of the view, from 1."""
        middle = self.verticalScrollBar().value() + self.viewport().height() / 2
        return max(sum(frame.top() <= middle for frame in self._frames), 1)

    def show_pages(self, note: Note | None, pages: Sequence[PaperPage]) -> None:
        """The view stays where it is, so that an edit can be seen to take effect."""
        self.note, self.pages = note, pages
        self._arrange()

    def go_to(self, number: int) -> None:
        if 1 <= number <= len(self._frames):
            self.verticalScrollBar().setValue(round(self._frames[number - 1].top() - _GAP))

    def zoom(self, steps: float | None) -> None:
        """With None, fit the width."""
        bar, before = self.verticalScrollBar(), self.scale
        position = bar.value()
        self._zoom = steps and min(max(before * _ZOOM_STEP**steps, _LEAST_SCALE), _MOST_SCALE)
        self._arrange()
        bar.setValue(round(position * self.scale / before))

    def _widest(self) -> float:
        return max((_shown_size(page).width() for page in self.pages), default=1)

    def _arrange(self) -> None:
        scale, view, top = self.scale, self.viewport().size(), float(_GAP)
        width = max(self._widest() * scale + 2 * _GAP, view.width())
        self._frames = []
        for page in self.pages:
            size = _shown_size(page) * scale
            self._frames.append(QRectF(QPointF((width - size.width()) / 2, top), size))
            top += size.height() + _GAP
        for bar, whole, seen in (
            (self.horizontalScrollBar(), width, view.width()),
            (self.verticalScrollBar(), top, view.height()),
        ):
            bar.setRange(0, max(int(whole) - seen, 0))
            bar.setPageStep(seen)
            bar.setSingleStep(_LINE_STEP)
        self.viewport().update()
        self.moved.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(event.angleDelta().y() / 120 or None)
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        ends = {Qt.Key.Key_Home.value: 1, Qt.Key.Key_End.value: len(self.pages)}
        if event.key() in ends:
            self.go_to(ends[event.key()])
        elif event.text() in ("+", "=", "-"):
            self.zoom(-1 if event.text() == "-" else 1)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            view = QRectF(self.viewport().rect())
            if self.note is None or not self.pages:
                painter.fillRect(view, self.palette().base())
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(view.adjusted(40, 0, -40, 0), flags, str(self.message))
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            offset = QPointF(self.horizontalScrollBar().value(), self.verticalScrollBar().value())
            for number, frame in enumerate(self._frames, 1):
                if (frame := frame.translated(-offset)).intersects(view):
                    painter.fillRect(frame, PAPER.background)
                    painter.save()
                    painter.translate(frame.topLeft())
                    scale = frame.width() / page_size(self.pages[number - 1]).width()
                    painter.scale(scale, scale)
                    paint_page(painter, self.note, self.pages, number)
                    painter.restore()


class ReportPreview(QWidget):
    """The pages of the session's report, under a bar with the zoom and the caller's buttons."""

    def __init__(self, session: Session, *buttons: QWidget) -> None:
        super().__init__()
        self.view = PagesView()
        self._session = session
        self.task = TaskBar(session.jobs)
        self._position = label()
        self._position.setWordWrap(False)
        self.view.moved.connect(self._show_position)
        bar = QHBoxLayout()
        for widget in buttons:
            bar.addWidget(widget)
        bar.addStretch()
        bar.addWidget(self._position)
        for sign, name, steps in (
            ("−", tr("Zoom out"), -1),
            ("+", tr("Zoom in"), 1),
            ("↔", tr("Fit width"), None),
        ):
            bar.addWidget(self._zoom_button(sign, name, steps))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(bar)
        layout.addWidget(self.view, 1)
        layout.addWidget(self.task)

    def refresh(self) -> None:
        report = report_of(self._session)
        if not report.sheets:
            self.task.discard()
            self.view.message = why_empty(report)
            self.view.show_pages(None, ())
            return
        self.view.message = tr("Preparing the report…")
        self._session.jobs.start(
            self.view.message,
            lambda _: lay_out(calculation_note(report)),
            self._show_pages,
            on_cancelled=self._show_cancelled,
            owner=self.task,
        )

    def _show_pages(self, laid_out: tuple[Note, list[PaperPage]]) -> None:
        self.view.show_pages(*laid_out)

    def _show_cancelled(self) -> None:
        self.view.message = tr("Cancelled. An edit starts the calculation again.")
        self.view.show_pages(None, ())

    def _zoom_button(self, sign: str, name: Label, steps: int | None) -> QWidget:
        widget = button(sign, lambda: self.view.zoom(steps))
        widget.setFixedWidth(30)
        widget.setAutoDefault(False)
        widget.setToolTip(tooltip(name))
        widget.setAccessibleName(str(name))
        return widget

    def _show_position(self) -> None:
        count = len(self.view.pages)
        position = tr("Page {number} of {count}", number=self.view.number, count=count)
        self._position.setText(str(position) if count else "")
