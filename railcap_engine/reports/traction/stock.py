"""The locomotives and the wagon mix in tables and a chart."""

from collections.abc import Callable

from railcap_engine.i18n import Label, Text, joined, tr
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.fields.units import KMH, KN
from railcap_engine.model.line import Direction
from railcap_engine.model.rolling_stock import Locomotive, RollingStock
from railcap_engine.reports.chart import Axis, Chart, Curve, Style
from railcap_engine.reports.document import Answer, Block, Paragraph, Row, Table, Tone
from railcap_engine.traction.train import locomotive_figures
from railcap_engine.traction.train.bundled_locomotives import bundled_locomotives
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
    texts = [joined((u.name, u.status), ": ") for u in haulage.units if str(u.status)]
    if any(unit.is_estimated for unit in haulage.units):
        texts.append(
            tr(
                "With no effort table the curve is estimated: straight to the design point, then "
                "at constant power. That overstates older electrics at speed."
            )
        )
    return [Paragraph(text, Tone.CAVEAT) for text in dict.fromkeys(texts)]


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
        blocks.append(mixes)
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
    return [chart, *haulage_notes(haulage)]


def bundled_table() -> Table:
    fields = fields_of(Locomotive)
    rows = [
        Row((one.name, *(getattr(one, name) for name in _LISTED), Text(one.status)), one.name)
        for one in bundled_locomotives()
    ]
    return Table("", [fields[name].heading for name in ("name", *_LISTED, "status")], rows)
