"""The time per train of each kind, where a facility's time is their weighted mean."""

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import MIN
from railcap_engine.reports.document import Cell, Row, Table
from railcap_engine.station.operations import kinds_behind
from railcap_engine.station.results import StationResult


def time_tables(result: StationResult) -> list[Table]:
    tables = []
    for facility in result.capacity.facilities:
        rows = []
        for basis, calculation in facility.calculations.items():
            time = calculation.terms["time_per_train_min"]
            if time and (kinds := kinds_behind(time)):
                rows += [Row((t.name, basis.label, count, t)) for count, t in kinds]
                mean: tuple[Cell, ...] = (tr("Weighted mean"), basis.label, "", time)
                rows.append(Row(mean, marked=True))
        headings: tuple[Label, ...] = (
            tr("Kind of train"),
            tr("Basis"),
            tr("Trains a day"),
            joined((tr("Time per train"), MIN)),
        )
        if rows:
            title = tr("Time by kind of train: {name}", name=facility.name)
            tables.append(Table(title, headings, rows))
    return tables
