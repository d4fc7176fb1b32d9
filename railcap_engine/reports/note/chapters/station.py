"""A chapter for each station study."""

from collections.abc import Iterator

from railcap_engine.i18n import joined, tr
from railcap_engine.model.project import Project
from railcap_engine.model.station import Basis
from railcap_engine.reports.chart import Chart
from railcap_engine.reports.document import Answer, Paragraph, Table, present
from railcap_engine.reports.note.draft import Chapter, Draft, Shown, among, sentences
from railcap_engine.reports.note.structure import Prose
from railcap_engine.reports.station.capacity import capacity_blocks, time_tables
from railcap_engine.reports.station.logs import log_blocks
from railcap_engine.reports.station.sheet import SHEET
from railcap_engine.reports.station.variants import switched_off_note, variant_blocks
from railcap_engine.station.results import StationResult, station_results


def station_chapters(project: Project) -> Iterator[Chapter]:
    results = station_results(project)
    for result in results:
        name = result.study.name if len(results) > 1 else ""
        yield from _capacity_chapters(result, name)
        if blocks := log_blocks(result):
            (answer,) = among(blocks, Answer)
            lead = tr("The day's log gives the occupation of the tracks and the trains' dwell")
            body: list[Draft] = [
                Shown(lead, [*among(blocks, Table), *reversed(among(blocks, Chart))]),
                *among(blocks, Paragraph),
            ]
            title = joined(filter(None, (tr("Analysis of the day's log"), name)), ": ")
            yield Chapter(title, body, answer.sentence)


def _capacity_chapters(result: StationResult, name: str) -> Iterator[Chapter]:
    capacity = result.capacity
    if (weak := capacity.weak_spot()) is None:
        return
    blocks = capacity_blocks(capacity)
    (answer,), tables = among(blocks, Answer), among(blocks, Table)
    compared = 2 if len(capacity.limits()) > 1 else 1
    method = tr(
        "The capacity of each facility is found from the time that a train occupies it, and the "
        "least sets that of the station. The formula is given for the weak spot."
    )
    body: list[Draft] = [
        Prose(method),
        weak.facilities[0].governing,
        Shown(tr("The facilities are compared; the weak spot is in bold"), tables[:compared]),
        *among(switched_off_note(result), Paragraph),
        *among(blocks, Paragraph),
        Shown(
            tr("The variants differ in the operations and breaks that are counted"),
            among(variant_blocks(result), Table),
        ),
    ]
    figures = present(facility.wagons(basis) for facility in capacity.facilities for basis in Basis)
    title = joined(filter(None, (SHEET.title, name)), ": ")
    yield Chapter(title, body, sentences(answer.sentence), figures, time_tables(result))
