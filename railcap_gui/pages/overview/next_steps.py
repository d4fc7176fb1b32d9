"""What to enter next, and what that would give."""

from collections.abc import Iterator
from typing import NamedTuple

from railcap_engine.i18n import Label, tr
from railcap_engine.model.problems import Place
from railcap_engine.planning.summary import Summary


class NextStep(NamedTuple):
    what: Label
    gives: Label
    target: Place | str
    """A cell, or a page's key."""


def next_steps(summary: Summary) -> Iterator[NextStep]:
    """The most useful first."""
    project, line = summary.project, summary.line
    if not line.sections:
        gives = tr("Gives the line's throughput and its limiting section.")
        yield NextStep(tr("The sections and their running times"), gives, "line")
        if summary.limited_by is None:
            gives = tr("Gives a station's capacity and its weak spot.")
            yield NextStep(tr("A station's parks, lead tracks and humps"), gives, "stations")
        return
    if not line.displacement.flows:
        gives = tr("Without them, freight gets every path.")
        yield NextStep(tr("Passenger and other trains a day"), gives, Place("flows"))
    if not any(len(haul.mass) == 2 for haul in line.loading.hauls):
        key = "mass_even_t" if project.traffic.mass_even_t is None else "mass_odd_t"
        yield NextStep(tr("The train masses"), tr("Gives the carrying capacity."), Place(key))
    if line.need is None and project.traffic.demand_mt is None:
        gives = tr("Gives the required throughput and the verdict.")
        yield NextStep(tr("The traffic to carry"), gives, Place("demand_mt"))
    if not project.planning.forecast:
        gives = tr("Gives the first year in which the capacity is short.")
        yield NextStep(tr("The forecast by year"), gives, Place("forecast"))
    if not project.rolling_stock.wagons:
        gives = tr("With the ruling grades, gives the mass standard.")
        yield NextStep(tr("The locomotive and the wagons"), gives, "rolling_stock")
    if not project.limits.other_limits:
        gives = tr("The line passes no more than the weakest of them allows.")
        yield NextStep(
            tr("Limits of stations, power supply and depots"), gives, Place("other_limits")
        )
