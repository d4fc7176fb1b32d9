"""Results whose tables keep a steady width."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt

from railcap_engine.reports.document import Block
from railcap_gui.results.table import TableView
from railcap_gui.results.view import ResultView

_Policy = Qt.ScrollBarPolicy
_MOST_ROWS_UNSCROLLED = 14


class SteadyResultView(ResultView):
    """A table's scroll bar goes by its rows alone.

    One that came as needed would narrow the table, which rewraps its heading, which takes the
    scroll bar away again, without end.
    """

    def show_blocks(self, blocks: Sequence[Block]) -> None:
        super().show_blocks(blocks)
        for table in (view for view in self.views if isinstance(view, TableView)):
            scrolls = len(table.table.rows) > _MOST_ROWS_UNSCROLLED
            policy = _Policy.ScrollBarAlwaysOn if scrolls else _Policy.ScrollBarAlwaysOff
            table.view.setVerticalScrollBarPolicy(policy)

    def _new_view(self, view_type: Any) -> Any:
        view = super()._new_view(view_type)
        if isinstance(view, TableView):
            view.view.setVerticalScrollBarPolicy(_Policy.ScrollBarAlwaysOff)
        return view
