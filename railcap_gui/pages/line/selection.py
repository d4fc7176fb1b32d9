"""Ties the rows of the sections and the other limits to their bars and results, both ways."""

from collections.abc import Callable

from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.problems import Place
from railcap_engine.reports.line.summary import LIMIT_KEY_PREFIX, limit_key, section_key
from railcap_engine.working import Figure
from railcap_gui.grids.grid import TableGrid
from railcap_gui.pages.page import Page
from railcap_gui.results.view import ResultView


def linked_results(
    page: Page, sections: TableGrid, limits: TableGrid, on_change: Callable[[], None] = lambda: None
) -> ResultView:
    """`on_change` is called when another row, or none, is selected."""

    def throughput(key: str) -> Figure | None:
        result = line_capacity(page.session.project)
        figures = {section_key(one): one.figures.capacity_pairs for one in result.sections}
        return (figures | {limit_key(one): one.pairs for one in result.other_limits}).get(key)

    def mark(key: str) -> None:
        if results.selected != key:
            results.select(key)
            on_change()

    def reveal(key: str) -> None:
        if key.startswith(LIMIT_KEY_PREFIX):
            page.reveal(Place("other_limits", int(key.removeprefix(LIMIT_KEY_PREFIX)), "name"))
        else:
            page.reveal(Place("sections", int(key), "even_min"))
        on_change()

    def unmark() -> None:
        sections.clearSelection()
        limits.clearSelection()
        on_change()

    results = ResultView(page.session, throughput)
    sections.row_selected.connect(lambda row: mark(str(row)))
    limits.row_selected.connect(lambda row: mark(f"{LIMIT_KEY_PREFIX}{row}"))
    results.key_selected.connect(reveal)
    results.unselected.connect(unmark)
    return results
