"""A scrolling column of result blocks that keeps its selection while the numbers change."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QPalette
from PySide6.QtWidgets import QScrollArea, QVBoxLayout, QWidget

from railcap_engine.reports.chart import Chart
from railcap_engine.reports.document import Answer, Block, ChartRow, Heading, Paragraph, Table
from railcap_engine.working import Figure
from railcap_gui.plots.chart_view import ChartView
from railcap_gui.results.answer import AnswerView
from railcap_gui.results.notes import ChartRowView, TextView
from railcap_gui.results.table import TableView
from railcap_gui.shell.session import Session

_VIEW_TYPES: dict[type, Any] = {
    Answer: AnswerView,
    Heading: TextView,
    Paragraph: TextView,
    Table: TableView,
    Chart: ChartView,
    ChartRow: ChartRowView,
}


class ResultView(QScrollArea):
    key_selected = Signal(str)
    """The user chose a table's row or a chart's box."""
    unselected = Signal()
    """The user turned from a row to the answer's own figures."""

    def __init__(
        self, session: Session, figure_of: Callable[[str], Figure | None] = lambda _: None
    ) -> None:
        """`figure_of` gives the figure that a chart's box stands for, by the box's key."""
        super().__init__(widgetResizable=True)
        self._session, self._figure_of = session, figure_of
        self.selected: str | None = None
        self.views: list[Any] = []
        """One widget a block, in order."""
        self._source: AnswerView | TableView | ChartView | None = None
        """The widget in which the user chose the figure whose working is on show."""
        self._figure: Figure | None = None
        session.working_requested.connect(self._yield_working)
        body = QWidget(autoFillBackground=True)
        body.setBackgroundRole(QPalette.ColorRole.Base)
        self._layout = QVBoxLayout(body)
        self._layout.setContentsMargins(10, 8, 10, 8)
        self._layout.setSpacing(7)
        self._layout.addStretch(1)
        self.setWidget(body)

    def show_blocks(self, blocks: Sequence[Block]) -> None:
        """Widgets are reused in order by kind, which keeps an edit's repaint quick."""
        spare, self.views = self.views, []
        for block in blocks:
            view_type = _VIEW_TYPES.get(type(block))
            if view_type is None:
                continue
            view = next((view for view in spare if isinstance(view, view_type)), None)
            if view is None:
                view = self._new_view(view_type)
            else:
                spare.remove(view)
            if self._layout.indexOf(view) != len(self.views):
                self._layout.removeWidget(view)
                self._layout.insertWidget(len(self.views), view)
                view.show()
            view.show_block(block)
            self.views.append(view)
        for view in spare:
            self._layout.removeWidget(view)
            view.hide()
            view.deleteLater()
        self._mark(self.selected)
        self._show_working()

    def select(self, key: str | None) -> None:
        """Mark the rows and boxes that have this key. A working that is on show follows."""
        is_other = key != self.selected
        self._mark(key)
        if is_other and key is not None and self._source is not None:
            if not (isinstance(self._source, TableView) and self._source.select(key)):
                self._source = self._source_of(key)
            self._show_working()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if not event.spontaneous():  # another page or tab, not a minimised window
            self._source = None
            self._show_working()

    def _mark(self, key: str | None) -> None:
        self.selected = key
        for view in self.views:
            if isinstance(view, ChartView | TableView):
                view.select(key)

    def _new_view(self, view_type: Any) -> Any:
        view: QWidget = view_type()
        if isinstance(view, AnswerView | TableView):
            view.figure_selected.connect(self._choose_figure)
        if isinstance(view, ChartView | TableView):
            view.key_selected.connect(self._choose_key)
        return view

    def _source_of(self, key: str) -> TableView | ChartView | None:
        if self._figure_of(key):
            return next((view for view in self.views if isinstance(view, ChartView)), None)
        tables = (view for view in self.views if isinstance(view, TableView))
        return next((table for table in tables if table.select(key)), None)

    def _choose_figure(self) -> None:
        self._source = self.views[self.views.index(self.sender())]
        if isinstance(self._source, AnswerView) and self.selected is not None:
            self._mark(None)  # the large figures are the whole's, not the marked row's
            self.unselected.emit()
        self._show_working(again=True)

    def _choose_key(self, key: str) -> None:
        is_chart = isinstance(self.sender(), ChartView)
        self._mark(key)
        if is_chart:
            self._source = self._source_of(key)
            self._show_working(again=True)
        self.key_selected.emit(key)

    def _show_working(self, again: bool = False) -> None:
        """Only what the user chose here is shown, and kept current, or taken away."""
        source, figure = self._source, None
        if isinstance(source, ChartView):
            figure = self._figure_of(self.selected) if self.selected else None
        elif source is not None and source in self.views:
            figure = source.current_figure()
        if again or figure is not self._figure:
            self._figure = figure
            self._session.working_requested.emit(figure)

    def _yield_working(self, figure: Figure | None) -> None:
        """Another's working, or none, was asked for, so an edit must not bring this one back."""
        if figure is not self._figure:
            self._source = self._figure = None
