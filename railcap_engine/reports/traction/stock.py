"""The locomotives and the wagon mix in tables and a chart."""

from collections.abc import Callable, Iterable

from railcap_engine.i18n import Label, Text, joined, tr
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.fields.units import KMH, KN
from railcap_engine.model.line import Direction
from railcap_engine.model.rolling_stock import Locomotive, RollingStock, WagonType
from railcap_engine.reports.chart import Axis, Chart, Curve, Style
from railcap_engine.reports.document import Answer, Block, Paragraph, Row, Table, Tone
from railcap_engine.traction.train import locomotive_figures
from railcap_engine.traction.train.bundled_locomotives import bundled_locomotives, bundled_tables
from railcap_engine.traction.train.bundled_wagons import bundled_wagon_types
from railcap_engine.traction.train.locomotives import STRAIGHT, Haulage, train_haulage
from railcap_engine.traction.train.wagon_mix import Mix, wagon_mixes
from railcap_engine.traction.wording import DIRECTION_TITLES
from railcap_engine.working import Figure

SPEED_TITLE = joined((tr("Speed"), KMH))
FORCE_TITLE = joined((tr("Force"), KN))
_USUAL_TOP_SPEED_KMH = 100
_LISTED = (
    "mass_t",
    "length_m",
    "design_speed_kmh",
    "design_effort_kn",
    "starting_effort_kn",
)


def chart_speeds_kmh(haulage: Haulage) -> list[float]:
    """From rest to the top speed, through the corners of the effort curve."""
    corners = {point.speed_kmh for unit in haulage.units for point in unit.points}
    tops = [unit.locomotive.top_speed_kmh for unit in haulage.units]
    top = min(filter(None, tops), default=max(*corners, _USUAL_TOP_SPEED_KMH))
    return sorted({top * step / 40 for step in range(41)} | {v for v in corners if v < top})


def effort_curve(haulage: Haulage, radius_m: float = STRAIGHT, style: Style = Style.FIRST) -> Curve:
    speeds = chart_speeds_kmh(haulage)
    label: Label = tr("Tractive effort")
    if radius_m != STRAIGHT:
        label = tr("Effort in a {radius:.0f} m curve", radius=radius_m)
    return Curve(label, speeds, [haulage.effort_kn(speed, radius_m) for speed in speeds], style)


def haulage_notes(haulage: Haulage) -> list[Paragraph]:
    """Where the locomotives' figures come from, and whether their curve is an estimate."""
    texts = [
        joined((unit.name, joined(statuses, ". ")), ": ")
        for unit in haulage.units
        if (statuses := [status for status in (unit.status, unit.table_status) if status])
    ]
    if any(unit.is_estimated for unit in haulage.units):
        texts.append(
            tr(
                "With no effort table the curve is estimated: straight to the design point, then "
                "at constant power. That overstates older electrics at speed."
            )
        )
    return [Paragraph(text, Tone.CAVEAT) for text in dict.fromkeys(texts)]


def wagon_notes(mixes: Iterable[Mix | None]) -> list[Paragraph]:
    """Where the wagons' figures come from."""
    statuses = dict.fromkeys(w.status for mix in mixes if mix for w in mix.wagons if w.status)
    return [Paragraph(joined((tr("Wagons"), status), ": "), Tone.CAVEAT) for status in statuses]


def unchecked_heating_notes(haulage: Haulage) -> list[Paragraph]:
    names = dict.fromkeys(unit.name for unit in haulage.units if unit.motor is None)
    text = tr("Motor heating was not checked: there is no data for {names}.", names=joined(names))
    return [Paragraph(text, Tone.CAVEAT)] if names else []


def _mix_table(stock: RollingStock) -> Table | None:
    mixes, haulage = wagon_mixes(stock).by_direction, train_haulage(stock)
    kinds: list[tuple[Label, Callable[[Mix], Figure | None]]] = [
        (tr("Mean wagon mass"), lambda mix: mix.gross),
        (tr("Load per metre"), lambda mix: mix.load_per_metre),
        (tr("Net ratio"), lambda mix: mix.net_ratio),
        (tr("Starting resistance"), lambda mix: mix.starting_resistance),
    ]
    if haulage.units and not haulage.lacking("design_speed_kmh"):
        speed = locomotive_figures.design_speed(haulage)
        name = tr("Resistance at {speed} km/h", speed=float(speed.value))
        kinds.append(
            (name, lambda mix: locomotive_figures.with_weather(stock, mix.resistance_at(speed)))
        )
    rows = []
    for title, figure_of in kinds:
        figures = [figure_of(mixes[d]) if d in mixes else None for d in Direction]
        unit = next((figure.unit for figure in figures if figure), None)
        rows.append(Row((joined((title, unit)) if unit else title, *figures)))
    headings = (tr("Quantity"), *DIRECTION_TITLES.values())
    return Table(tr("Wagon mix"), headings, rows) if mixes else None


def stock_blocks(stock: RollingStock) -> list[Block]:
    """The train in words and figures."""
    haulage = train_haulage(stock)
    sentence = tr("The train has no locomotive yet")
    if haulage.units:
        sentence = tr(
            "Hauled by {locomotive}, {mass} t", locomotive=haulage.name, mass=float(haulage.mass_t)
        )
    blocks: list[Block] = [Answer(sentence)]
    if mixes := _mix_table(stock):
        blocks += [*wagon_notes(wagon_mixes(stock).by_direction.values()), mixes]
        if load := stock.load_per_metre_t:
            blocks.append(
                Paragraph(
                    tr("The typed {load} t/m is used instead of the mix's.", load=float(load))
                )
            )
    return blocks


def effort_blocks(haulage: Haulage) -> list[Block]:
    if not haulage.units:
        return []
    chart = Chart("", Axis(SPEED_TITLE, 0), Axis(FORCE_TITLE, 0), [effort_curve(haulage)], 130)
    return [chart, *haulage_notes(haulage), *unchecked_heating_notes(haulage)]


def _tables_of(name: str) -> Label:
    tables = bundled_tables(name)
    return tr("effort, heating") if tables.heating else tr("effort") if tables.efforts else ""


def bundled_table() -> Table:
    fields = fields_of(Locomotive)
    rows = [
        Row(
            (
                Text(one.name),
                *(getattr(one, name) for name in _LISTED),
                _tables_of(one.name),
                Text(one.status),
            ),
            one.name,
        )
        for one in bundled_locomotives()
    ]
    headings = [fields[name].heading for name in ("name", *_LISTED)]
    return Table("", [*headings, tr("Characteristics"), fields["status"].heading], rows)


def bundled_wagon_table() -> Table:
    fields, listed = fields_of(WagonType), ("axles", "length_m", "tare_t", "capacity_t")
    rows = [
        Row((Text(one.name), *(getattr(one, name) for name in listed), Text(one.status)), one.name)
        for one in bundled_wagon_types()
    ]
    return Table("", [fields[name].heading for name in ("name", *listed, "status")], rows)
