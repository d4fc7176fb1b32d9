"""The mass standard in a sentence, tables and the chart of effort against resistance."""

from collections.abc import Iterator, Mapping

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import KN, METRES, TONNES
from railcap_engine.model.line import Direction
from railcap_engine.reports.chart import Axis, Chart, Curve, Level, Mark, Style
from railcap_engine.reports.document import Answer, Block, Cell, Row, Table
from railcap_engine.reports.traction.stock import (
    FORCE_TITLE,
    SPEED_TITLE,
    chart_speeds_kmh,
    effort_curve,
    haulage_notes,
)
from railcap_engine.traction.formulas import MASS_STEP_T
from railcap_engine.traction.mass.couplers import coupler_loads
from railcap_engine.traction.mass.standard import Limit, Standard
from railcap_engine.traction.mass.whole_wagons import made_up_train
from railcap_engine.traction.train.assembly import Train
from railcap_engine.traction.wording import DIRECTION_TITLES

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
    name = next(iter(standards.values())).haulage.name
    return Answer(joined((name, sentence), ": "), [s.norm for s in standards.values()])


def standard_blocks(standards: Standards) -> list[Block]:
    """All that follows the answer."""
    if not standards:
        return []
    return [
        _limits_table(standards),
        _effort_chart(standards),
        *haulage_notes(next(iter(standards.values())).haulage),
        *_train_tables(standards),
        _coupler_table(standards),
    ]


def _condition(standard: Standard, limit: Limit) -> Label:
    basis = standard.basis
    if limit is Limit.LENGTH:
        useful, load = basis.useful_length.value, basis.load_per_metre.value
        return tr("{length:.0f} m at {load:.2f} t/m", length=useful, load=load)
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
    first = next(iter(standards.values()))
    haulage, speeds = first.haulage, chart_speeds_kmh(first.haulage)
    radii = {s.basis.radius.value for s in standards.values() if s.basis.radius}
    straight = effort_curve(haulage)
    styles = (Style.FOURTH, Style.FIFTH)
    curved = (effort_curve(haulage, *pair) for pair in zip(sorted(radii), styles, strict=False))
    marks: list[Mark] = [straight, *(curve for curve in curved if curve.ys != straight.ys)]
    for direction, standard in standards.items():
        mass_t, grade = standard.norm.value, standard.basis.grade.value
        train = Train(
            standard.stock, haulage, standard.mix, mass_t, standard.basis.load_per_metre.value
        )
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
