"""The train graph, and how it takes delays."""

from collections.abc import Iterator

from railcap_engine.graph.study import graph_study
from railcap_engine.i18n import Label, tr
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import Category
from railcap_engine.reports.delays.sheet import SHEET as DELAYS
from railcap_engine.reports.document import Answer, Paragraph, Table, figure_table
from railcap_engine.reports.graph.sheet import SHEET, dated_answer, indicator_blocks
from railcap_engine.reports.note.draft import Chapter, Draft, Shown, among


def is_built(project: Project) -> bool:
    """Passenger trains alone are the graph's input, not a graph with no freight."""
    study = graph_study(project)
    has_freight = any(train.category is Category.FREIGHT for train in study.trains)
    return study.layout is not None and has_freight


def graph_reservations(project: Project) -> Iterator[Label]:
    if not is_built(project):
        yield tr(
            "The train graph is not built, so it does not confirm the calculated freight pairs."
        )


def graph_chapters(project: Project) -> Iterator[Chapter]:
    study = graph_study(project)
    if (layout := study.layout) is None or not is_built(project):
        return
    answer, blocks = dated_answer(project, study, layout), indicator_blocks(project)
    tables = among(blocks, Table)
    body: list[Draft] = [
        Shown(
            tr("The graph is checked for intervals, station tracks and maintenance windows"),
            [figure_table(tr("Indicators of the graph"), answer.figures), *tables[:2]],
        ),
        *among(blocks, Paragraph),
    ]
    # The formula's count is worked in the line's section.
    figures = [figure for figure in answer.figures if figure.name != tr("By the formula")]
    yield Chapter(SHEET.title, body, answer.sentence, figures, tables[2:])


def delay_chapters(project: Project) -> Iterator[Chapter]:
    blocks = DELAYS.results(project) if is_built(project) else []
    if tables := among(blocks, Table):
        lead = tr("The graph is run over many days with trains that enter late at random")
        body: list[Draft] = [Shown(lead, tables[:1]), *among(blocks, Paragraph)]
        yield Chapter(DELAYS.title, body, among(blocks, Answer)[0].sentence, (), tables[1:])
