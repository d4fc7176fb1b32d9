"""Intervals built up from their parts, beside the ones that the line uses."""

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.conditions import section_conditions
from railcap_engine.line.crossing.intervals import (
    HEADWAY_SETTING,
    BuiltInterval,
    headway_train,
    project_intervals,
)
from railcap_engine.line.in_use import line_in_use
from railcap_engine.model.fields.units import MIN
from railcap_engine.model.line import Block as Signalling
from railcap_engine.model.line import Line
from railcap_engine.model.project import Project
from railcap_engine.reports.chart import Axis, Box, Boxes, Chart
from railcap_engine.reports.document import Answer, Block, Paragraph, Row, Table, figure_text
from railcap_engine.reports.study_notes import train_note
from railcap_engine.working import given


def interval_blocks(project: Project) -> list[Block]:
    built, line = project_intervals(project).built, line_in_use(project)
    if not built:
        return [
            Answer(tr("Build an interval up from its parts")),
            Paragraph(
                tr(
                    "Under Interval steps, choose the interval and type each step's time, or its "
                    "distance and speed. Under Block lengths, type the blocks in running order "
                    "to get the headway."
                )
            ),
        ]
    differing = sum(interval.whole.value != getattr(line, interval.setting) for interval in built)
    sentence = tr("The line uses the built intervals")
    if differing:
        sentence = tr("Built intervals that differ from the line's: {count}", count=differing)
    headings = (
        tr("Interval"),
        joined((tr("Built up"), MIN)),
        joined((tr("Rounded up"), MIN)),
        joined((tr("The line uses"), MIN)),
    )
    rows = [Row((i.whole.name, i.total, i.whole, given(line, i.setting))) for i in built]
    notes = (note for interval in built if (note := _where_unused(line, interval)))
    return [
        Answer(sentence),
        Table("", headings, rows),
        *map(Paragraph, notes),
        *(train_note(headway_train(project)) for i in built if i.setting == HEADWAY_SETTING),
        *map(_chart, built),
    ]


def _where_unused(line: Line, interval: BuiltInterval) -> Label | None:
    """Why adopting the interval would not reach the whole line."""
    is_headway = interval.setting == HEADWAY_SETTING
    sections = section_conditions(line)
    if is_headway and sections and all(s.block is not Signalling.AUTOMATIC for s in sections):
        return tr("The headway counts only under automatic block, which this line does not have.")
    rows = line.sections if is_headway else line.stations
    if count := sum(getattr(row, interval.setting) is not None for row in rows):
        return tr(
            "{interval}: rows on the Line page that keep a value of their own: {count}.",
            interval=interval.whole.name,
            count=count,
        )
    return None


def _chart(interval: BuiltInterval) -> Chart:
    bars = [
        Box(
            part.starts_min,
            part.starts_min + part.time.value,
            row - 0.36,
            row + 0.36,
            figure_text(part.time),
        )
        for row, part in enumerate(interval.parts)
    ]
    ticks = [(row, part.time.name) for row, part in enumerate(interval.parts)]
    return Chart(
        tr("{name}: {minutes:.2f} min", name=interval.whole.name, minutes=interval.total.value),
        Axis(low=0, high=1.15 * max(interval.total.value, 1)),  # with room for the last text
        Axis(low=-0.6, high=len(bars) - 0.4, ticks=ticks, downward=True),
        [Boxes("", bars, text_outside="right")],
        height=min(50 + 19 * len(bars), 600),
    )
