"""Non-stop crossing, and the intervals built up from their parts."""

from collections.abc import Iterator, Sequence

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.crossing.checklist import Status
from railcap_engine.line.crossing.conversion import conversion_order
from railcap_engine.line.crossing.intervals import project_intervals
from railcap_engine.line.crossing.study import StationStudy, crossing_study, studies_loop
from railcap_engine.model.project import Project
from railcap_engine.reports.chart import Chart
from railcap_engine.reports.crossing.conditions import condition_blocks
from railcap_engine.reports.crossing.conversion import conversion_blocks
from railcap_engine.reports.crossing.intervals import interval_blocks
from railcap_engine.reports.crossing.loop import loop_blocks
from railcap_engine.reports.crossing.sheet import SHEET
from railcap_engine.reports.document import Answer, Paragraph, Row, Table
from railcap_engine.reports.note.draft import Chapter, Draft, Shown, among, sentences, titled
from railcap_engine.reports.note.statements import grouped


def crossing_chapters(project: Project) -> Iterator[Chapter]:
    yield from _loop_chapters(project)
    if built := project_intervals(project).built:
        blocks = interval_blocks(project)
        table = titled(among(blocks, Table), tr("Calculated intervals and those in use"))
        body: list[Draft] = [
            Shown(tr("Each interval is the sum of its operations, rounded up"), [table]),
            *among(blocks, Paragraph),
        ]
        title, figures = tr("Station intervals and headway"), [one.whole for one in built]
        yield Chapter(title, body, among(blocks, Answer)[0].sentence, figures)


def _loop_chapters(project: Project) -> Iterator[Chapter]:
    study = crossing_study(project)
    if study.design is None or not studies_loop(project.crossing):
        return
    blocks = loop_blocks(project)
    answers = among(blocks, Answer)
    drawing = titled(among(blocks, Chart), tr("A non-stop crossing, to scale"))
    lead = tr("The loop must let both trains pass each other without braking")
    body: list[Draft] = [
        Shown(lead, [drawing, *among(blocks, Table)]),
        *[end.distance for end in study.design.ends.values()][:1],
        study.design.length,
        *among(blocks, Paragraph),
    ]
    if study.stations:
        blocks = condition_blocks(project)
        answers += among(blocks, Answer)
        lengths = titled(among(blocks, Table), tr("Present and required loop lengths"))
        lead = tr("Each station is checked against the conditions of a non-stop crossing")
        body.append(Shown(lead, [lengths, _conditions_table(study.stations)]))
    if study.stations and conversion_order(project).today.limiting:
        blocks = conversion_blocks(project)
        answers += among(blocks, Answer)
        stages = titled(among(blocks, Table), tr("Order of converting the stations"))
        lead = tr("The stations are converted in the order of the greatest gain")
        body += [Shown(lead, [stages]), *among(blocks, Paragraph)]
    finding = sentences(*(answer.sentence for answer in answers))
    yield Chapter(SHEET.title, body, finding, answers[0].figures)


def _conditions_table(stations: Sequence[StationStudy]) -> Table:
    """A row for each condition, in place of a checklist for each station."""
    checks = [(station.name, check) for station in stations for check in station.checks]

    def where(names: Sequence[str]) -> Label:
        if len(names) == len(stations) > 1:
            return tr("every station")
        return joined(names) if names else ""

    statuses = (Status.MET, Status.NOT_MET, Status.UNKNOWN)
    rows = []
    for alike in grouped(checks, lambda pair: pair[1].condition):
        names = [[name for name, check in alike if check.status is one] for one in statuses]
        rows.append(Row((alike[0][1].condition, *map(where, names))))
    headings = (tr("Condition to meet"), tr("Met at"), tr("Not met at"), tr("No data for"))
    return Table(tr("Conditions of a non-stop crossing"), headings, rows)
