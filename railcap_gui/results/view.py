"""A scrolling column of result blocks that keeps its selection while the numbers change."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QScrollArea, QVBoxLayout, QWidget

from railcap_engine.reports.chart import Chart
from railcap_engine.reports.document import Answer, Block, ChartRow, Heading, Paragraph, Table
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

    def __init__(self, session: Session) -> None:
        super().__init__(widgetResizable=True)
        self._session = session
        self.selected: str | None = None
        self.views: list[Any] = []
        """One widget a block, in order."""
        self._source: AnswerView | TableView | None = None
        """The widget whose figure is in the working panel."""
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
        self.select(self.selected)
        self._show_working()

    def select(self, key: str | None) -> None:
        """Mark the rows and boxes that have this key."""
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

    def _choose_figure(self) -> None:
        self._source = self.views[self.views.index(self.sender())]
        self._show_working()

    def _choose_key(self, key: str) -> None:
        if isinstance(self.sender(), ChartView):
            tables = (view for view in self.views if isinstance(view, TableView))
            self._source = next((table for table in tables if table.select(key)), self._source)
            self._show_working()
        self.select(key)
        self.key_selected.emit(key)

    def _show_working(self) -> None:
        sources = [view for view in self.views if isinstance(view, AnswerView)]
        figure = sources[0].current_figure() if sources else None
        if self._source in self.views and self._source is not None:
            figure = self._source.current_figure() or figure
        if self.isVisible():
            self._session.working_requested.emit(figure)
