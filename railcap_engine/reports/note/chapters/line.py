"""The line's capacity, and high-speed trains among freight."""

from collections.abc import Iterator

from railcap_engine.i18n import joined, tr
from railcap_engine.line.capacity import line_capacity
from railcap_engine.line.mixed.study import mixed_study
from railcap_engine.model.project import Project
from railcap_engine.reports.document import Answer, Paragraph, Table, figure_text, present
from railcap_engine.reports.line.charts import scheme_diagrams
from railcap_engine.reports.line.sheet import SHEET as CAPACITY
from railcap_engine.reports.line.summary import (
    capacity_answer,
    estimate_table,
    hints,
    mean_period_table,
    sections_table,
)
from railcap_engine.reports.line.verdict import limit_notes, verdict_notes
from railcap_engine.reports.mixed.charts import overtaking_diagram
from railcap_engine.reports.mixed.sheet import SHEET as MIXED_TRAFFIC
from railcap_engine.reports.mixed.tables import displacement_blocks, flight_blocks, interval_blocks
from railcap_engine.reports.note.draft import Chapter, Draft, Shown, among, sentences
from railcap_engine.reports.note.structure import Prose
from railcap_engine.reports.summary.conclusion import limit_sentence


def capacity_chapters(project: Project) -> Iterator[Chapter]:
    line = line_capacity(project)
    if line.available_pairs is None:
        return
    answer, own, worst = capacity_answer(line), line.figures, line.limiting[0]
    throughput = worst.throughput
    method = tr(
        "The throughput of each section is found from the period of its graph, and the least sets "
        "that of the line. The formulas are given for the section {section}.",
        section=worst.section.name,
    )
    body: list[Draft] = [
        Prose(method),
        throughput.period,
        *(throughput.capacity.inputs.values() if throughput.capacity else ()),
        throughput.capacity,
        line.available_pairs,
        own.freight_pairs,
        *[*own.carrying_by_direction_mt.values()][:1],
        own.carrying_mt,
        line.need.required if line.need else None,
        Shown(
            tr("The same calculation is made for every section; what limits is in bold"),
            [sections_table(line), mean_period_table(line), scheme_diagrams(worst)],
        ),
        *(limit_notes(line) if line.other_limits else ()),
        *hints(line),
    ]
    verdict = [note.text for note in verdict_notes(line)]
    finding = sentences(*verdict, limit_sentence(line)) if verdict else answer.sentence
    yield Chapter(CAPACITY.title, body, finding, answer.figures, present([estimate_table(line)]))


def mixed_chapters(project: Project) -> Iterator[Chapter]:
    study = mixed_study(project)
    body: list[Draft] = []
    answers: list[Answer] = []
    if study.trains.value and study.coefficient:
        blocks = displacement_blocks(project)
        answers += among(blocks, Answer)
        lead = tr("The freight paths that a high-speed train takes are found by several methods")
        body += [Shown(lead, among(blocks, Table)), *among(blocks, Paragraph), study.coefficient]
    if study.wait:
        blocks = flight_blocks(project)
        answers += among(blocks, Answer)
        lead = tr("A freight train waits at a station while high-speed trains overtake it")
        diagram = overtaking_diagram(study)
        body += [Shown(lead, [diagram, *among(blocks, Table)[:1]]), *among(blocks, Paragraph)]
        body.append(study.wait)
    if study.calculated_interval:
        blocks = interval_blocks(project)
        interval, (in_use, *notes) = study.calculated_interval, among(blocks, Paragraph)
        found = joined((interval.name, figure_text(interval, with_unit=True)), " — ")
        answers.append(Answer(sentences(found, in_use.text), [interval]))
        body += [interval, *notes]
    if answers:
        figures = [figure for answer in answers for figure in answer.figures[:1]]
        figures += present(method.coefficient for method in study.methods)
        finding = sentences(*(answer.sentence for answer in answers))
        yield Chapter(MIXED_TRAFFIC.title, body, finding, figures)
