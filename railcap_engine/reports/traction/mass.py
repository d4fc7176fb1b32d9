"""The mass standard in a sentence, tables and the chart of effort against resistance."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import KN, METRES, TONNES
from railcap_engine.model.line import Direction
from railcap_engine.reports.chart import Axis, Chart, Curve, Level, Mark, Style
from railcap_engine.reports.document import Answer, Block, Cell, Paragraph, Row, Table, Tone
from railcap_engine.reports.traction.stock import (
    FORCE_TITLE,
    SPEED_TITLE,
    chart_speeds_kmh,
    effort_curve,
    haulage_notes,
    unchecked_heating_notes,
    wagon_notes,
)
from railcap_engine.traction.formulas import MASS_STEP_T
from railcap_engine.traction.mass.couplers import coupler_loads
from railcap_engine.traction.mass.standard import Limit, Standard
from railcap_engine.traction.mass.whole_wagons import made_up_train
from railcap_engine.traction.wording import DIRECTION_TITLES
from railcap_engine.working import DEFAULT

Standards = Mapping[Direction, Standard]
_RESISTANCE_STYLES = {Direction.EVEN: Style.SECOND, Direction.ODD: Style.THIRD}


def mass_answer(standards: Standards) -> Answer:
    if not standards:
        return Answer(tr("The mass standard is not known yet: see what is missing below."))
    bindings = {standard.binding for standard in standards.values()}
    parts: list[Label] = []
    for direction, standard in standards.items():
        part = tr("{mass:.0f} t {direction}", mass=standard.norm.value, direction=direction.label)
        reason = tr("limited by {limit}", limit=standard.binding.label)
        parts += [part] if len(bindings) == 1 else [joined((part, reason))]
    sentence = joined([*parts, reason]) if len(bindings) == 1 else joined(parts, "; ")
    name = joined(dict.fromkeys(s.haulage.name for s in standards.values()), " / ")
    return Answer(joined((name, sentence), ": "), [s.norm for s in standards.values()])


def standard_blocks(standards: Standards) -> list[Block]:
    """All that follows the answer."""
    if not standards:
        return []
    return [
        _limits_table(standards),
        *standard_notes(standards),
        _effort_chart(standards),
        *_train_tables(standards),
        _coupler_table(standards),
    ]


def standard_notes(standards: Standards) -> list[Paragraph]:
    """What was not checked, and which data is typical or estimated."""
    notes = []
    for standard in standards.values():
        notes += unchecked_heating_notes(standard.haulage)
        if standard.haulage.has_heating_data and Limit.HEATING not in standard.limits:
            text = tr("Motor heating was not checked: it needs the profile.")
            notes.append(Paragraph(text, Tone.CAVEAT))
        notes += [*haulage_notes(standard.haulage), *wagon_notes([standard.mix])]
    return list(dict.fromkeys(notes))


def _condition(standard: Standard, limit: Limit) -> Label:
    basis = standard.basis
    if limit is Limit.LENGTH:
        useful, load = basis.useful_length.value, basis.load_per_metre.value
        text = tr("{length:.0f} m at {load:.2f} t/m", length=useful, load=load)
        is_assumed = basis.useful_length.source == DEFAULT
        return joined((text, tr("length assumed")), "; ") if is_assumed else text
    if limit is Limit.HEATING:
        inputs = standard.limits[limit].inputs
        rise, allowed = inputs["passing"].value, inputs["limit"].value
        return tr("rise of {rise:.1f} °C, {allowed:.0f} allowed", rise=rise, allowed=allowed)
    if limit is Limit.RUN:
        passing_t = standard.limits[limit].value
        return tr(
            "{mass:.0f} t passes, {more:.0f} t does not",
            mass=passing_t,
            more=passing_t + MASS_STEP_T,
        )
    grade = basis.grade if limit is Limit.TRACTION else basis.stop_grade
    text = tr("{grade:.1f} ‰", grade=grade.value)
    if limit is Limit.TRACTION and basis.radius:
        return joined((text, tr("curve {radius:.0f} m", radius=basis.radius.value)))
    return text


def _mass_and_reserve(standard: Standard, limit: Limit) -> tuple[Cell, Cell]:
    mass, reserve = standard.limits[limit], standard.reserve(limit)
    # The run is tried in whole steps. A reserve under one step is not known, but it is not none.
    if limit is Limit.RUN and limit is not standard.binding and not reserve.value:
        return None, None
    return mass, reserve


def _limits_table(standards: Standards) -> Table:
    rows = [
        Row(
            (
                DIRECTION_TITLES[direction],
                limit.label,
                _condition(standard, limit),
                *_mass_and_reserve(standard, limit),
            ),
            marked=limit is standard.binding,
        )
        for direction, standard in standards.items()
        for limit in standard.limits
    ]
    masses = (joined((tr("Mass"), TONNES)), joined((tr("Reserve"), TONNES)))
    headings = (tr("Direction"), tr("Limited by"), tr("Conditions"), *masses)
    return Table(tr("Every limit; the one that binds is marked"), headings, rows)


def _effort_chart(standards: Standards) -> Chart:
    first = max(standards.values(), key=lambda standard: len(standard.haulage.units))
    haulage, speeds = first.haulage, chart_speeds_kmh(first.haulage)
    radii = {s.basis.radius.value for s in standards.values() if s.basis.radius}
    straight = effort_curve(haulage)
    styles = (Style.FOURTH, Style.FIFTH)
    curved = (effort_curve(haulage, *pair) for pair in zip(sorted(radii), styles, strict=False))
    marks: list[Mark] = [straight, *(curve for curve in curved if curve.ys != straight.ys)]
    if alone := [
        s.haulage for s in standards.values() if len(s.haulage.units) < len(haulage.units)
    ]:
        marks.append(replace(effort_curve(alone[0], style=Style.MUTED), label=alone[0].name))
    for direction, standard in standards.items():
        mass_t, grade = standard.norm.value, standard.basis.grade.value
        train = standard.train
        label = tr("Resistance of {mass:.0f} t on {grade:.1f} ‰", mass=mass_t, grade=grade)
        forces = [train.weight_kn * (train.powered.at(speed) + grade) / 1000 for speed in speeds]
        marks.append(Curve(label, speeds, forces, _RESISTANCE_STYLES[direction]))
    marks.append(Level(tr("Design speed"), first.basis.speed.value, Style.MUTED, vertical=True))
    title = tr("Effort against resistance")
    return Chart(title, Axis(SPEED_TITLE, 0, speeds[-1]), Axis(FORCE_TITLE, 0), marks, 240)


def _train_tables(standards: Standards) -> Iterator[Table]:
    for direction, standard in standards.items():
        train = made_up_train(standard)
        rows = [
            Row((wagon.name, group.wagons, group.axles, group.mass, group.length))
            for wagon, group in zip(standard.mix.wagons, train.groups, strict=True)
        ]
        rows.append(Row((standard.haulage.name, "", "", "", train.locomotive_length)))
        whole = train.whole
        cells = (tr("Whole train"), whole.wagons, whole.axles, whole.mass, whole.length)
        rows.append(Row(cells, marked=True))
        sizes = (joined((tr("Mass"), TONNES)), joined((tr("Length"), METRES)))
        title = tr("The made-up train, {direction}", direction=direction.label)
        yield Table(title, (tr("Wagon type"), tr("Wagons"), tr("Axles"), *sizes), rows)


def _coupler_table(standards: Standards) -> Table:
    rows = []
    for loads in zip(*(coupler_loads(s, s.norm) for s in standards.values()), strict=True):
        cells: list[Cell] = [loads[0].force.name, *(load.force for load in loads), loads[0].limit]
        rows.append(Row(cells, marked=any(load.is_over for load in loads)))
    columns = [*(DIRECTION_TITLES[direction] for direction in standards), tr("Allowed")]
    headings = (tr("Quantity"), *(joined((column, KN)) for column in columns))
    return Table(tr("Couplers, with the standard train on the ruling grade"), headings, rows)
