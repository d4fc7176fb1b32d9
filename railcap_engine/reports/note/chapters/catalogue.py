"""Which chapters a sheet gives."""

from collections.abc import Callable, Iterator, Mapping
from itertools import chain

from railcap_engine.i18n import tr
from railcap_engine.model.project import Project
from railcap_engine.reports.document import Answer, Paragraph, Sheet, Table
from railcap_engine.reports.note.chapters.crossing import crossing_chapters
from railcap_engine.reports.note.chapters.graph import delay_chapters, graph_chapters
from railcap_engine.reports.note.chapters.line import capacity_chapters, mixed_chapters
from railcap_engine.reports.note.chapters.planning import planning_chapters, suggestion_chapters
from railcap_engine.reports.note.chapters.station import station_chapters
from railcap_engine.reports.note.chapters.traction import mass_chapters, run_chapters
from railcap_engine.reports.note.draft import Chapter, Draft, Shown, among, sentences

_CHAPTERS: Mapping[str, Callable[[Project], Iterator[Chapter]]] = {
    "overview": lambda _: iter(()),
    "capacity": lambda project: chain(capacity_chapters(project), suggestion_chapters(project)),
    "mass": mass_chapters,
    "speed_profile": run_chapters,
    "mixed_traffic": mixed_chapters,
    "crossing": crossing_chapters,
    "graph": graph_chapters,
    "delays": delay_chapters,
    "stations": station_chapters,
    "scenarios": planning_chapters,
}


def chapters_of(sheet: Sheet, project: Project) -> list[Chapter]:
    """A sheet with no module of its own gives its tables and its answers."""
    if sheet.key in _CHAPTERS:
        return [*_CHAPTERS[sheet.key](project)]
    blocks = sheet.results(project)
    answers, tables = among(blocks, Answer), among(blocks, Table)
    if not (figures := [figure for answer in answers for figure in answer.figures]):
        return []
    body: list[Draft] = [Shown(tr("The results are as follows"), tables), *among(blocks, Paragraph)]
    return [Chapter(sheet.title, body, sentences(*(a.sentence for a in answers)), figures)]
