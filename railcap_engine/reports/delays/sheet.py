"""The sheet of delays: many random days on the saved graph."""

from collections.abc import Iterator

from railcap_engine.graph.delays.inputs import planned_graph, table_problems
from railcap_engine.i18n import tr
from railcap_engine.model.problems import InputError, Problem
from railcap_engine.model.project import Project
from railcap_engine.reports.delays.random_days import random_blocks
from railcap_engine.reports.document import Answer, Block, Paragraph, Sheet

NOT_CALCULATED = Answer(tr("Delays are not calculated"))


def refusal_blocks(refusal: InputError) -> list[Block]:
    return [NOT_CALCULATED, *map(Paragraph, refusal.messages)]


def _results(project: Project) -> list[Block]:
    if any(table_problems(project.delays)):
        return [NOT_CALCULATED]
    try:
        return random_blocks(project)
    except InputError as refusal:
        return refusal_blocks(refusal)


def _problems(project: Project) -> Iterator[Problem]:
    yield from planned_graph(project)[1]
    yield from table_problems(project.delays)


SHEET = Sheet(
    key="delays",
    title=tr("Delays"),
    applies=lambda project: bool(project.graph.timetable and planned_graph(project)[0]),
    results=_results,
    problems=_problems,
    unprinted_tables=("timetable", "placed_windows", "entry_delays"),
    on_request=True,
)
