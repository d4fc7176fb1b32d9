"""Page 1: the conclusion, the diagram and the key figures."""

from collections.abc import Iterator, Sequence

from railcap_engine.i18n import Label, tr
from railcap_engine.line.capacity import LineCapacity
from railcap_engine.line.verdict import Verdict
from railcap_engine.planning.plan.cheapest_plan import Plan
from railcap_engine.planning.suggestions.search import suggest_measures
from railcap_engine.planning.summary import Summary, study_summary
from railcap_engine.reports.document import Answer, Heading, figure_table, figure_text, present
from railcap_engine.reports.note.chapters.planning import (
    best_measure_sentence,
    plan_of,
    stages_sentences,
)
from railcap_engine.reports.note.chapters.scenario import beside_base, scenario_sentences
from railcap_engine.reports.note.draft import Chapter, Draft, Shown, among, sentences, titled
from railcap_engine.reports.note.structure import Prose, Voice
from railcap_engine.reports.planning.headline import headline_blocks
from railcap_engine.reports.report import Report
from railcap_engine.reports.station.capacity import weak_spot_remarks
from railcap_engine.reports.summary.charts import line_chart, station_chart, years_chart
from railcap_engine.reports.summary.conclusion import (
    against_the_need,
    calculated_stations,
    forecast_sentences,
    limit_sentence,
    next_limit_sentences,
    station_answer,
)
from railcap_engine.working import Figure

_CONCLUSION = Heading(tr("Conclusion"))
_KEY_FIGURES = tr("Key figures")
_RESTS_ON = tr("The conclusion rests on the following results")


def has_summary(report: Report) -> bool:
    """Whether the conclusion is that of the whole study, and not of the chosen sections."""
    summary = study_summary(report.project)
    has_result = summary.line.available_pairs or calculated_stations(summary)
    return bool(has_result) and any(sheet.sums_up for sheet in report.sheets)


def summary_conclusion(report: Report) -> list[Draft]:
    summary = study_summary(report.project)
    stations = [station_answer(station) for station in calculated_stations(summary)]
    points = [Prose(sentences(answer.sentence)) for answer in stations]
    if summary.line.available_pairs:
        points[:0] = _line_points(report, summary)
        chart = titled(present([line_chart(summary)]), tr("The line and its sections' throughput"))
        forecast = None if _plan(report) else years_chart(summary)  # a plan has its own chart
        table = beside_base(report) or figure_table(_KEY_FIGURES, _line_figures(summary.line))
    else:
        forecast = None
        points[:1] = _station_points(summary)
        chart, table = station_chart(summary), figure_table(_KEY_FIGURES, stations[0].figures)
    return [_CONCLUSION, *_numbered(points), Shown(_RESTS_ON, [chart, forecast, table])]


def chapters_conclusion(chapters: Sequence[Chapter]) -> list[Draft]:
    if not chapters:
        text = tr("No result is calculated: the data are incomplete.")
        return [_CONCLUSION, Prose(text, Voice.FINDING)]
    points = [Prose(sentences(chapter.title, chapter.finding)) for chapter in chapters]
    figures = {(f.name, f.value): f for chapter in chapters for f in chapter.figures}
    table = figure_table(_KEY_FIGURES, figures.values())
    return [_CONCLUSION, *_numbered(points), Shown(_RESTS_ON, [table])]


def _numbered(points: Sequence[Prose]) -> list[Prose]:
    said = [point for point in points if point.text]
    return [Prose(p.text, p.voice, f"{n}." if len(said) > 1 else "") for n, p in enumerate(said, 1)]


def _line_points(report: Report, summary: Summary) -> Iterator[Prose]:
    line, verdict = summary.line, summary.verdict
    today = verdict and tr("For today's traffic: {verdict}.", verdict=verdict.label)
    is_failing = verdict in (Verdict.TIGHT, Verdict.SHORT)
    yield Prose(
        sentences(today, *against_the_need(line)), Voice.FINDING if is_failing else Voice.BODY
    )
    yield Prose(sentences(limit_sentence(line), *next_limit_sentences(line)))
    yield from scenario_sentences(report)
    yield Prose(sentences(*forecast_sentences(summary)), Voice.FINDING)
    if plan := _plan(report):
        yield Prose(sentences(*stages_sentences(report.project, plan)))
    elif _has_planning(report) and report.project.planning.scenarios and not report.scenario:
        (best,) = among(headline_blocks(report.project, None), Answer)
        yield Prose(sentences(best.sentence))
    elif is_failing or summary.first_short_year:
        yield Prose(sentences(*_best_measure(summary)))


def _has_planning(report: Report) -> bool:
    return any(sheet.key == "scenarios" for sheet in report.sheets)


def _plan(report: Report) -> Plan | None:
    return plan_of(report.project) if _has_planning(report) else None


def _best_measure(summary: Summary) -> Iterator[Label]:
    for best in suggest_measures(summary.project).helpful[:1]:
        yield best_measure_sentence(best)
        if best.verdict:
            yield tr("{what}: {verdict}.", what=tr("After it"), verdict=best.verdict.label)


def _station_points(summary: Summary) -> Iterator[Prose]:
    if summary.line.sections:
        yield Prose(tr("The line's capacity is not determined: the data are incomplete."))
    first = calculated_stations(summary)[0]
    yield Prose(sentences(station_answer(first).sentence), Voice.FINDING)
    for weak in first.capacity.limits()[0].facilities[:1]:
        if weak.load and weak.utilisation:
            text = tr(
                "Its workload is {load}, which is {percent:.0f} % of its capacity.",
                load=figure_text(weak.load, with_unit=True),
                percent=weak.utilisation.value,
            )
            yield Prose(text)
    yield from (Prose(remark.text) for remark in weak_spot_remarks(first.capacity))


def _line_figures(line: LineCapacity) -> list[Figure]:
    required = line.need.required if line.need else None
    demand = next((need.wanted for need in line.needs if need.is_in_tonnes), None)
    own = line.figures
    pairs = (line.available_pairs, required, line.reserve_pairs, own.freight_pairs)
    return present((*pairs, own.carrying_mt, demand, line.carrying_to_spare_mt))
