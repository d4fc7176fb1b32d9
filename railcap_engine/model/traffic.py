"""The trains that share the line, and what a freight train carries."""

from typing import Annotated

from railcap_engine.i18n import tr
from railcap_engine.model.fields.declaration import AUTO, About, AboutTable, Choice, Record
from railcap_engine.model.fields.units import MT_A_YEAR, PERCENT, TONNES
from railcap_engine.model.line import Direction


class Category(Choice):
    HIGH_SPEED = "high-speed", tr("high-speed"), "высокоскоростные", "скоростной", "скоростные"
    PASSENGER = "passenger", tr("passenger"), "пассажирские", "пасс", "йўловчи"
    SUBURBAN = "suburban", tr("suburban"), "пригородные", "приг", "шаҳаратроф"
    FAST_FREIGHT = "fast freight", tr("fast freight"), "ускоренный", "ускоренные"
    PICK_UP = "pick-up", tr("pick-up"), "сборные", "терма"
    FREIGHT = "freight", tr("freight"), "грузовые", "груз", "юк"


class TrainFlow(Record):
    """The trains of one category in a day."""

    category: Annotated[
        Category | None, About(tr("Category"), key=True, aliases=("категория поездов",))
    ] = None
    pairs: Annotated[
        float | None,
        About(tr("Pairs"), symbol="n", at_least=0, at_most=1000, key=True, aliases=("пар",)),
    ] = None
    displacement: Annotated[
        float | None,
        About(
            tr("Displacement"),
            symbol="ε",
            at_least=0,
            at_most=50,
            hint=tr("The freight paths that one such train takes. Not needed for freight."),
            aliases=("съем", "displacement coefficient"),
        ),
    ] = None


_GROSS_MASS = tr("The gross mass of the wagons, without the locomotive.")
_MASS_EVEN = About(
    tr("Train mass, even"), TONNES, tr("Q_even"), at_least=20, at_most=50_000, hint=_GROSS_MASS
)
_MASS_ODD = About(
    tr("Train mass, odd"), TONNES, tr("Q_odd"), at_least=20, at_most=50_000, hint=_GROSS_MASS
)


class FleetShare(Record):
    """A locomotive type that hauls a share of the freight trains, at its own masses."""

    name: Annotated[str, About(tr("Locomotive type"), key=True)] = ""
    share_percent: Annotated[
        float | None,
        About(tr("Share of trains"), PERCENT, tr("s_trains"), at_least=0, at_most=100, key=True),
    ] = None
    mass_even_t: Annotated[float | None, _MASS_EVEN] = None
    mass_odd_t: Annotated[float | None, _MASS_ODD] = None


class Traffic(Record):
    mass_even_t: Annotated[float | None, _MASS_EVEN] = None
    mass_odd_t: Annotated[float | None, _MASS_ODD] = None
    net_ratio: Annotated[
        float | None,
        About(
            tr("Net ratio"),
            symbol="φ",
            at_least=0.01,
            at_most=1,
            hint=tr("Net mass over gross. Empty: from the wagon mix, or else 0.70."),
            fallback=AUTO,
        ),
    ] = None
    unevenness: Annotated[
        float,
        About(
            tr("Monthly unevenness"),
            symbol=tr("K_month"),
            at_least=1,
            at_most=5,
            hint=tr("The busiest month over the mean one; usually 1.05 to 1.15."),
        ),
    ] = 1.1
    demand_mt: Annotated[
        float | None,
        About(
            tr("Traffic to carry"),
            MT_A_YEAR,
            tr("G_need"),
            at_least=0,
            at_most=1000,
            hint=tr("Both directions. If the train table has a freight row too, both must be met."),
        ),
    ] = None
    freight_peak_factor: Annotated[
        float, About(tr("Freight peak factor"), symbol=tr("k"), at_least=1, at_most=5)
    ] = 1.1
    reserve_share: Annotated[
        float, About(tr("Required reserve"), symbol=tr("β"), at_least=0, at_most=1)
    ] = 0.15
    fill_factor: Annotated[
        float | None,
        About(
            tr("Allowed fill factor"),
            symbol=tr("γ_max"),
            at_least=0.1,
            at_most=1,
            hint=tr(
                "If typed, it replaces the required reserve: the need is the paths over this "
                "factor. Usually 0.85 on single track and 0.91 on double."
            ),
            aliases=("fill factor", "коэффициент заполнения"),
        ),
    ] = None

    flows: Annotated[tuple[TrainFlow, ...], AboutTable(tr("Trains a day"), ("traffic",))] = ()
    fleet: Annotated[tuple[FleetShare, ...], AboutTable(tr("Locomotive shares"))] = ()

    def mass_t(self, direction: Direction) -> float | None:
        return self.mass_even_t if direction is Direction.EVEN else self.mass_odd_t
