"""Whether each page is empty, complete or faulty."""

from collections.abc import Sequence
from enum import Enum

from railcap_engine.i18n import tr
from railcap_engine.model.problems import Place, Problem, errors_among
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings, tables
from railcap_engine.reports.catalogue import sheet_errors, sheets_of
from railcap_gui.pages.registry import PAGES, PageEntry


class Mark(Enum):
    EMPTY = tr("Nothing is entered yet")
    COMPLETE = tr("Filled in, with no errors")
    FAULTY = tr("Has errors")


def pages_holding(place: Place) -> list[PageEntry]:
    """The pages on which the place's cell may be, its own first."""
    group = (tables()[place.key] if place.key in tables() else settings()[place.key]).group
    return [entry for entry in PAGES if group in entry.groups]


def page_marks(project: Project, problems: Sequence[Problem]) -> dict[str, Mark]:
    """By the page's key. While `problems` has no error, no sheet is asked for its own."""
    sheets = {sheet.key: sheet for sheet in sheets_of(project)}
    filled = {*sheets, *(entry.key for entry in PAGES if entry.is_filled(project))}
    faulty = set()
    if errors := errors_among(problems):
        faulty = {key for key, sheet in sheets.items() if sheet_errors(project, sheet)}
        for place in {error.place.key: error.place for error in errors if error.place}.values():
            holders = [entry.key for entry in pages_holding(place)]
            faulty.update([key for key in holders if key in filled] or holders[:1])
    if sheets:
        filled.add("reports")
        if faulty & sheets.keys():
            faulty.add("reports")
    marks = {entry.key: Mark.COMPLETE if entry.key in filled else Mark.EMPTY for entry in PAGES}
    return marks | dict.fromkeys(faulty & marks.keys(), Mark.FAULTY)
