import pytest
from PySide6.QtWidgets import QApplication

from railcap_gui.results.table import TableView


@pytest.mark.parametrize("example", ["angren-pop", "bukhara-miskin"])
def test_a_short_table_shows_all_its_rows_at_any_width(window, example):
    window.documents.open(f"example:{example}")
    window.show_page("capacity")
    views = window.workspace.page("capacity").results.views
    table = next(view for view in views if isinstance(view, TableView)).view
    for width in range(1000, 1500, 23):
        window.resize(width, 705)
        for _ in range(3):
            QApplication.processEvents()
        assert table.verticalScrollBar().maximum() == 0
