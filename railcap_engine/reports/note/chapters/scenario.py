"""A scenario beside its base."""

from collections.abc import Iterator

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.capacity import LineCapacity, line_capacity
from railcap_engine.planning.comparison import base_label, compare_scenarios
from railcap_engine.planning.scenarios.descriptions import listed_measures
from railcap_engine.planning.scenarios.inheritance import inheritance_chain
from railcap_engine.reports.document import Row, Table, figure_text
from railcap_engine.reports.note.draft import Chapter, Draft, Shown, sentences
from railcap_engine.reports.note.statements import grouped, kind_of, with_like_ones
from railcap_engine.reports.note.structure import Prose, Voice
from railcap_engine.reports.planning.headline import limiting_label
from railcap_engine.reports.report import Report
from railcap_engine.working import DERIVED, Figure, calculated


def _compared(line: LineCapacity) -> tuple[Figure | None, ...]:
    required = line.need.required if line.need else None
    own = line.figures
    return line.available_pairs, required, line.reserve_pairs, own.freight_pairs, own.carrying_mt


def beside_base(report: Report) -> Table | None:
    if report.base is None:
        return None
    base, own = line_capacity(report.base), line_capacity(report.project)
    rows = []
    for before, after in zip(_compared(base), _compared(own), strict=True):
        if after:
            name = joined(filter(None, (after.name, after.unit)))
            rows.append(Row((name, before, after, before and _change(before, after))))
    rows.append(Row((tr("Limited by"), limiting_label(base), limiting_label(own), "")))
    headings = (tr("Quantity"), base_label(report.base), tr("Scenario"), tr("Difference"))
    return Table(tr("Key figures"), headings, rows)


def _change(before: Figure, after: Figure) -> Figure:
    inputs = {"after": after, "before": before}
    return calculated(
        after.name, "Δ", after.unit, "after - before", inputs, DERIVED, after.decimals
    )


def _against_base(report: Report) -> Label | None:
    if report.base is None:
        return None
    base, own = (line_capacity(project).figures for project in (report.base, report.project))
    before, after = base.carrying_mt, own.carrying_mt
    if not (before and after):
        before, after = base.freight_pairs, own.freight_pairs
    if not (before and after):
        return None
    return tr(
        "{name}: {after} in the scenario, against {before} in the base.",
        name=after.name,
        after=figure_text(after, with_unit=True),
        before=figure_text(before),
    )


def _findings(report: Report, faults: bool) -> list[Label]:
    if report.base is None:
        return []
    outcomes = compare_scenarios(report.base).outcomes
    own = (f for outcome in outcomes if outcome.name == report.scenario for f in outcome.findings)
    messages = (finding.message for finding in own if finding.is_fault == faults)
    return [with_like_ones(alike[0], len(alike)) for alike in grouped(messages, kind_of)]


def scenario_sentences(report: Report) -> Iterator[Prose]:
    """For the conclusion."""
    yield Prose(sentences(_against_base(report)))
    if faults := _findings(report, faults=True):
        lead = tr("The scenario fails a check, so its figures are for reference only.")
        yield Prose(sentences(lead, faults[0]), Voice.FINDING)


def scenario_chapters(report: Report) -> Iterator[Chapter]:
    if report.base is None or not (finding := _against_base(report)):
        return
    planning = report.base.planning
    names = inheritance_chain(planning, report.scenario or "")
    measures = [item.text for name in names for item in listed_measures(planning, name)]
    body: list[Draft] = [Prose(tr("The scenario differs from the base in the following:"))]
    body += [Prose(sentences(measure), marker="–") for measure in measures]
    if found := [*_findings(report, faults=True), *_findings(report, faults=False)]:
        body.append(Prose(tr("The checks found the following:")))
        body += [Prose(message, marker="–") for message in found]
    if not any(sheet.sums_up for sheet in report.sheets):
        body.append(Shown(tr("The results are as follows"), [beside_base(report)]))
    yield Chapter(tr("The scenario and the base"), body, finding)
