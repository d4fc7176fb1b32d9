"""The three parts of the study: displacement, flights, and the interval before a fast train."""

from dataclasses import replace
from itertools import compress

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.capacity import line_capacity
from railcap_engine.line.mixed.flights import overtaking_wait
from railcap_engine.line.mixed.study import MixedStudy, Variant, mixed_study, percent_change
from railcap_engine.model.fields.units import MIN, PAIRS_A_DAY, PERCENT
from railcap_engine.model.mixed_traffic import DisplacementMethod
from railcap_engine.model.project import Project
from railcap_engine.reports.document import (
    Answer,
    Block,
    Paragraph,
    Row,
    Table,
    figure_table,
    present,
)
from railcap_engine.reports.mixed import charts
from railcap_engine.reports.study_notes import other_limit_note, train_note

_INTERVAL_LABELS = {
    "flat": tr("flat interval"),
    "typed": tr("typed interval"),
    "calculated": tr("calculated interval"),
}
_WAIT_CHANGE = tr("Change in the wait")
_FREIGHT_CHANGE = tr("Change in freight pairs")
_DISPLACEMENT_CHANGE = tr("Change in ε")


def displacement_blocks(project: Project) -> list[Block]:
    study = mixed_study(project)
    figures = (study.coefficient, study.freight_pairs, line_capacity(project).reserve_pairs)
    return present(
        [
            Answer(_displacement_sentence(study), present(figures)),
            Paragraph(_source_in_use(study)),
            other_limit_note(line_capacity(project)),
            charts.method_bars(study),
            _methods_table(study),
            charts.freight_chart(study),
            charts.coefficient_chart(study),
        ]
    )


def flight_blocks(project: Project) -> list[Block]:
    study = mixed_study(project)
    times = study.overtaking
    if study.wait is None:
        return [Answer(tr("The wait is not known yet"))]
    sentence = tr("A freight train waits at least {minutes:.1f} min", minutes=study.wait.value)
    waits = (overtaking_wait(times, alone=True), study.wait, study.crossing_wait)
    return present(
        [
            Answer(sentence, present([study.wait, times.least_gap, study.crossing_wait])),
            _fit_paragraph(study),
            charts.overtaking_diagram(study),
            _coupling_paragraph(study),
            _variants_table(study),
            charts.wait_chart(study),
            figure_table(
                tr("Times and waits"),
                present([times.freight_run, times.fast_run, times.ratio, times.least_gap, *waits]),
            ),
        ]
    )


def interval_blocks(project: Project) -> list[Block]:
    study = mixed_study(project)
    interval, typed = study.calculated_interval, project.mixed_traffic.before_fast_min
    if interval is None:
        return [Answer(tr("The interval cannot be calculated from these inputs"))]
    sentence = tr(
        "A freight train must arrive {minutes:.2f} min before a fast one", minutes=interval.value
    )
    in_use = tr("This calculated interval is in use.")
    if typed is not None:
        in_use = tr(
            "The typed {minutes} min is in use instead. Clear it to use the calculated interval.",
            minutes=typed,
        )
    return present(
        [
            Answer(sentence, [interval]),
            Paragraph(in_use),
            train_note(study.train),
            charts.interval_chart(study),
        ]
    )


def _displacement_sentence(study: MixedStudy) -> Label:
    if not study.trains.value:
        return tr("No high-speed trains yet: add them under Trains a day.")
    if study.coefficient is None:
        return tr("The displacement is not known yet")
    return tr(
        "Each high-speed train takes {factor:.2f} freight paths", factor=study.coefficient.value
    )


def _source_in_use(study: MixedStudy) -> Label:
    mixed = study.project.mixed_traffic
    if mixed.displacement_method is DisplacementMethod.TYPED:
        parts = [tr("In use: the ε typed in the traffic table. The methods are only compared.")]
    else:
        method = mixed.displacement_method.label
        parts = [tr("In use: the calculated ε ({method}), not a typed one.", method=method)]
    if mixed.couple_fast_trains:
        parts.append(tr("The trains are coupled in twos, and every ε here allows for that."))
    if study.overtaking.headway is None:
        parts.append(tr("The methods need a double-track section and its headway."))
    return joined(parts, " ")


def _methods_table(study: MixedStudy) -> Table | None:
    in_use = study.project.mixed_traffic.displacement_method
    rows = [
        Row(
            (r.method.label, r.coefficient, r.freight_pairs, tr("In use") if used else ""),
            r.method.value,
            used,
        )
        for r in study.methods
        if (used := r.method is in_use) or r.method is not DisplacementMethod.TYPED or r.coefficient
    ]
    headings = (tr("Displacement method"), "ε", joined((tr("Freight"), PAIRS_A_DAY)), "")
    known = any(result.coefficient for result in study.methods)
    return Table(tr("The methods side by side"), headings, rows) if known else None


def _fit_paragraph(study: MixedStudy) -> Paragraph | None:
    times = study.overtaking
    if times.least_gap is None:
        return None
    values = {"gap": float(times.gap.value), "least": times.least_gap.value}
    if times.freight_fits:
        text = tr(
            "A freight train fits between two fast ones: they are {gap} min apart, "
            "and it needs {least:.1f}.",
            **values,
        )
    else:
        text = tr(
            "No freight train fits between two fast ones: they are {gap} min apart, "
            "and it needs {least:.1f}.",
            **values,
        )
    return Paragraph(text)


def _coupling_paragraph(study: MixedStudy) -> Paragraph | None:
    interval = next((variant.interval for variant in study.variants if variant.in_use), None)
    pair = [variant for variant in study.variants if variant.interval == interval]
    if len(pair) < 2:
        return None
    apart, coupled = pair
    parts = [
        tr(
            "Coupling in twos takes the wait from {before:.1f} to {after:.1f} min.",
            before=apart.wait.value,
            after=coupled.wait.value,
        )
    ]
    if apart.wait.digits() == coupled.wait.digits():
        parts = [tr("Coupling in twos leaves the wait as it is.")]
    if study.trains.value and apart.freight_pairs and coupled.freight_pairs:
        before, after = apart.freight_pairs.value, coupled.freight_pairs.value
        parts.append(tr("Freight pairs go from {before} to {after}.", before=before, after=after))
    return Paragraph(joined(parts, " "))


def _variants_table(study: MixedStudy) -> Table:
    base = study.variants[0]

    def row(variant: Variant) -> Row:
        name = joined((_INTERVAL_LABELS[variant.interval], charts.COUPLED_LABELS[variant.coupled]))
        cells = (
            name,
            variant.before,
            variant.wait,
            percent_change(_WAIT_CHANGE, base.wait, variant.wait),
            variant.coefficient,
            percent_change(_DISPLACEMENT_CHANGE, base.coefficient, variant.coefficient),
            variant.freight_pairs,
            percent_change(_FREIGHT_CHANGE, base.freight_pairs, variant.freight_pairs),
        )
        return Row(cells, marked=variant.in_use)

    change = f"± {PERCENT}"
    headings: tuple[Label, ...] = (
        tr("Case compared"),
        joined((tr("Interval"), MIN)),
        joined((tr("Least wait"), MIN)),
        change,
        "ε",
        change,
        joined((tr("Freight"), PAIRS_A_DAY)),
        change,
    )
    title = tr("What a shorter interval and coupling give, against the first row")
    rows = [row(variant) for variant in study.variants]
    known = [any(cells) for cells in zip(*(row.cells for row in rows), strict=True)]
    rows = [replace(row, cells=[*compress(row.cells, known)]) for row in rows]
    return Table(title, [*compress(headings, known)], rows)
