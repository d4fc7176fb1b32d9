"""The table and the diagram of the standard train's specific forces."""

from collections.abc import Iterator, Sequence

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import KN, N_PER_KN
from railcap_engine.reports.chart import Axis, Chart, Curve, Level, Mark, Style
from railcap_engine.reports.document import Block, Paragraph, Row, Table, present
from railcap_engine.reports.traction.mass import Standards
from railcap_engine.reports.traction.stock import SPEED_TITLE
from railcap_engine.traction.mass.standard import Standard
from railcap_engine.traction.train.specific_forces import SpecificForces, specific_forces
from railcap_engine.working import Figure

_MODES = (tr("Under power"), tr("Coasting"), tr("Planned braking"), tr("Emergency braking"))


def force_blocks(standards: Standards) -> Iterator[Block]:
    """A train that is the same both ways is shown once."""
    trains: dict[tuple[float, ...], list[Standard]] = {}
    for standard in standards.values():
        key = (standard.norm.value, standard.haulage.mass_t, *standard.mix.resistance)
        trains.setdefault(key, []).append(standard)
    for alike in trains.values():
        standard, rows = alike[0], specific_forces(alike[0])
        title = tr(
            "Specific forces, N/kN: {locomotive}, {mass:.0f} t, {directions}",
            locomotive=standard.haulage.name,
            mass=standard.norm.value,
            directions=joined(one.direction.label for one in alike),
        )
        yield _table(title, rows, standard.basis.speed.value)
        yield _diagram(rows, standard.basis.grade.value)
    if trains:
        yield Paragraph(
            tr(
                "On straight level track, with the effort by the locomotive's curve, and braking "
                "on the shoes alone. A climb of i ‰ takes i N/kN from each curve."
            )
        )


def _by_mode(row: SpecificForces) -> tuple[Figure | None, ...]:
    return row.accelerating, row.coasting, row.planned_braking, row.emergency_braking


def _table(title: Label, rows: Sequence[SpecificForces], design_kmh: float) -> Table:
    headings = (
        SPEED_TITLE,
        joined((tr("Tractive effort"), KN)),
        tr("Locomotive's resistance"),
        tr("Wagons' resistance"),
        *_MODES,
    )
    cells = [
        Row(
            (r.speed.value, r.effort, r.locomotive_resistance, r.wagon_resistance, *_by_mode(r)),
            marked=r.speed.value == design_kmh,
        )
        for r in rows
    ]
    return Table(title, headings, cells)


def _diagram(rows: Sequence[SpecificForces], grade: float) -> Chart:
    speeds = [row.speed.value for row in rows]
    columns = [present(column) for column in zip(*map(_by_mode, rows), strict=True)]
    # Emergency braking would flatten the other three, and no run is timed with it.
    looks = zip(
        _MODES, columns, (1, -1, -1), (Style.FIRST, Style.SECOND, Style.THIRD), strict=False
    )
    marks: list[Mark] = [
        Curve(label, speeds, [sign * force.value for force in column], style)
        for label, column, sign, style in looks
        if column
    ]
    marks.append(Level(tr("Ruling grade, {grade:.1f} ‰", grade=grade), grade, Style.MUTED))
    upright = Axis(joined((tr("Resultant force"), N_PER_KN)))
    return Chart(
        tr("Diagram of specific forces"), Axis(SPEED_TITLE, 0, speeds[-1]), upright, marks, 280
    )
