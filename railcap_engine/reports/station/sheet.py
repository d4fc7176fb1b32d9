"""The station capacity sheet."""

from collections.abc import Sequence
from typing import Any

from railcap_engine.i18n import joined, tr
from railcap_engine.model.fields.units import WAGONS_A_DAY
from railcap_engine.model.project import Project
from railcap_engine.model.station import Basis
from railcap_engine.reports.document import Answer, Block, Heading, Row, Sheet, Table, Workings
from railcap_engine.reports.station.capacity import capacity_blocks, time_tables
from railcap_engine.reports.station.json_output import study_json
from railcap_engine.reports.station.logs import log_blocks, processing_blocks, train_log_tables
from railcap_engine.reports.station.variants import switched_off_note, variant_blocks
from railcap_engine.station.results import StationResult, station_result, station_results
from railcap_engine.station.study import study_names, study_title

NO_FACILITIES = Answer(tr("Begin with the station's parks, lead tracks and humps"))


def station_blocks(project: Project) -> list[Block]:
    """One study's results; or an overview of several, and then each one's."""
    results = station_results(project)
    if len(results) < 2:
        result = station_result(project)
        first, *rest = _study_blocks(result)
        if result.study.name and isinstance(first, Answer):
            first = Answer(joined((result.study.name, first.sentence), ". "), first.figures)
        return [first, *rest]
    blocks: list[Block] = [
        Answer(tr("Stations studied: {count}", count=len(results))),
        _overview(results),
    ]
    for result in results:
        blocks += [Heading(study_title(result.study.name)), *_study_blocks(result)]
    return blocks


def _study_blocks(result: StationResult) -> list[Block]:
    capacity = result.capacity
    blocks: list[Block] = []
    if result.study.facilities:
        answer, *rest = capacity_blocks(capacity)
        blocks += [answer, *switched_off_note(result), *rest, *time_tables(result)]
    blocks += [*variant_blocks(result), *log_blocks(result), *train_log_tables(result.log)]
    blocks += processing_blocks(result)
    if figures := [w for f in capacity.facilities for w in map(f.wagons, Basis) if w]:
        title = joined(filter(None, (tr("Working for the facilities"), result.study.name)), ": ")
        blocks.append(Workings(title, figures))
    return blocks or [NO_FACILITIES]


def _overview(results: Sequence[StationResult]) -> Table:
    rows = []
    for result in results:
        weak = result.capacity.weak_spot()
        found = (weak.names, weak.wagons) if weak else ("", None)
        rows.append(Row((study_title(result.study.name), *found)))
    return Table("", (tr("Station study"), tr("Weak spot"), WAGONS_A_DAY), rows)


def station_json(project: Project) -> dict[str, Any]:
    """The result as `railcap station --json` prints it: the first study, then the others."""
    others = [study_json(result) for result in station_results(project)[1:]]
    return {**study_json(station_result(project)), "other_studies": others}


SHEET = Sheet(
    key="stations",
    title=tr("Station capacity"),
    applies=lambda project: bool(study_names(project.station_studies)),
    results=station_blocks,
    problems=lambda project: [p for result in station_results(project) for p in result.problems],
    unprinted_tables=("train_log", "processing_log"),
)
