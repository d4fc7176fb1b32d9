"""The demand of each year."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise

from railcap_engine.caching import FrozenDict, cached_by_identity
from railcap_engine.i18n import Label, tr
from railcap_engine.line.capacity import LineCapacity
from railcap_engine.line.verdict import Verdict, verdict_of
from railcap_engine.model.fields.units import MT_A_YEAR
from railcap_engine.model.problems import Place, Problem, error, errors_among, missing
from railcap_engine.model.scenario import Demand, Planning
from railcap_engine.working import DERIVED, Figure, calculated, cell

LONGEST_YEARS = 100


@dataclass(frozen=True)
class Forecast:
    """Every year from the first given to the last. Empty while the table has an error."""

    demand_mt: Mapping[int, Figure] = field(default_factory=FrozenDict)
    high_mt: Mapping[int, Figure] = field(default_factory=FrozenDict)
    problems: tuple[Problem, ...] = ()

    @property
    def is_band(self) -> bool:
        return any(self.high_mt[year].value > low.value for year, low in self.demand_mt.items())


@dataclass(frozen=True)
class PlannedDemand:
    """The edge of the forecast that the plan and the scenarios are held to."""

    by_year: Mapping[int, Figure]
    edge: str | None
    """Which edge: "low" or "high". None where the forecast is no band."""

    def named(self, what: Label) -> Label:
        return on_edge(what, self.edge)


def first_short_year(result: LineCapacity, demand_mt: Mapping[int, Figure]) -> int | None:
    """None also where the line has no carrying capacity."""
    years = demand_mt.items()
    return next((year for year, mt in years if verdict_of(result, mt) is Verdict.SHORT), None)


def planned_demand(planning: Planning) -> PlannedDemand:
    forecast = forecast_of(planning.forecast)
    if not forecast.is_band:
        return PlannedDemand(forecast.demand_mt, None)
    if planning.plan_for_high_demand:
        return PlannedDemand(forecast.high_mt, "high")
    return PlannedDemand(forecast.demand_mt, "low")


def on_edge(what: Label, edge: str | None) -> Label:
    """A figure's name or a sentence, with the edge of the forecast that it rests on."""
    if edge == "high":
        return tr("{what} (high forecast)", what=what)
    return tr("{what} (low forecast)", what=what) if edge else what


def peak(by_year: Mapping[int, Figure]) -> Figure | None:
    return max(by_year.values(), key=float, default=None)


@cached_by_identity
def forecast_of(rows: tuple[Demand, ...]) -> Forecast:
    problems = tuple(_problems(rows))
    if errors_among(problems):
        return Forecast(problems=problems)
    low, high = {}, {}
    for index, row in enumerate(rows):
        if row.year is not None:
            low[row.year] = high[row.year] = _given(index, row, "demand_mt")
            if row.high_demand_mt is not None:
                high[row.year] = _given(index, row, "high_demand_mt")
    return Forecast(_every_year(low), _every_year(high), problems)


def _given(index: int, row: Demand, name: str) -> Figure:
    figure = cell("forecast", index, row, name)
    return replace(figure, name=tr("{what} in {year}", what=figure.name, year=row.year))


def _every_year(given: Mapping[int, Figure]) -> FrozenDict[int, Figure]:
    years = dict(given)
    for (first, before), (last, after) in pairwise(sorted(given.items())):
        for year in range(first + 1, last):
            years[year] = calculated(
                tr("{what} in {year}", what=tr("Demand"), year=year),
                before.symbol,
                MT_A_YEAR,
                f"before + (after - before) * {year - first} / {last - first}",
                {"before": before, "after": after},
                DERIVED,
                decimals=1,
            )
    return FrozenDict(sorted(years.items()))


def _problems(rows: tuple[Demand, ...]) -> Iterator[Problem]:
    years: list[int] = []
    for index, row in enumerate(rows):
        if row.is_blank:
            continue
        for name in ("year", "demand_mt"):
            if getattr(row, name) is None:
                yield missing(Place("forecast", index, name))
        if row.high_demand_mt is not None and row.high_demand_mt < (row.demand_mt or 0):
            message = tr("The high estimate is below the demand. Correct one of them.")
            yield error(message, Place("forecast", index, "high_demand_mt"))
        if row.year is None:
            continue
        place = Place("forecast", index, "year")
        if row.year in years:
            yield error(tr("{name} is listed twice. Keep one row.", name=row.year), place)
        elif any(abs(row.year - year) > LONGEST_YEARS for year in years[:1]):
            yield error(tr("The forecast spans over 100 years. Check the years."), place)
        years.append(row.year)
