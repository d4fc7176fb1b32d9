"""What to do next, from the first section to the report, and what that would give."""

from collections.abc import Iterator
from typing import NamedTuple

from railcap_engine.i18n import Label, tr
from railcap_engine.model.problems import Place
from railcap_engine.model.project import Project
from railcap_engine.planning.summary import Summary
from railcap_engine.reports.traction.mass_sheet import SHEET as MASS


class NextStep(NamedTuple):
    what: Label
    gives: Label
    target: Place | str
    """A cell, or a page's key."""


def next_steps(summary: Summary, base: Project) -> Iterator[NextStep]:
    """In the order of the work. `base` has the plan's candidates, whichever scenario is on show."""
    if summary.line.sections:
        yield from _for_the_verdict(summary)
        yield from _beyond_the_verdict(summary.project, base)
    else:
        gives = tr("Gives the line's throughput and its limiting section.")
        yield NextStep(tr("The sections and their running times"), gives, "line")
        if summary.limited_by is None:
            gives = tr("Gives a station's capacity and its weak spot.")
            yield NextStep(tr("A station's parks, lead tracks and humps"), gives, "stations")
            return
    yield NextStep(tr("Make the report"), tr("Gives the note to print and sign."), "reports")
    if summary.line.sections and not summary.project.limits.other_limits:
        gives = tr("The line passes no more than the weakest of them allows.")
        what = tr("Limits of stations, power supply and depots")
        yield NextStep(what, gives, Place("other_limits"))


def _for_the_verdict(summary: Summary) -> Iterator[NextStep]:
    traffic, line = summary.project.traffic, summary.line
    if not line.displacement.flows:
        gives = tr("Without them, freight gets every path.")
        yield NextStep(tr("Passenger and other trains a day"), gives, Place("flows"))
    if not any(len(haul.mass) == 2 for haul in line.loading.hauls):
        key = "mass_even_t" if traffic.mass_even_t is None else "mass_odd_t"
        yield NextStep(tr("The train masses"), tr("Gives the carrying capacity."), Place(key))
    if line.need is None and traffic.demand_mt is None:
        gives = tr("Gives the required throughput and the verdict.")
        yield NextStep(tr("The traffic to carry"), gives, Place("demand_mt"))


def _beyond_the_verdict(project: Project, base: Project) -> Iterator[NextStep]:
    if project.rolling_stock.is_empty:
        gives = tr("With the ruling grades, gives the mass standard.")
        yield NextStep(tr("The locomotive and the wagons"), gives, "rolling_stock")
    elif not MASS.applies(project):
        yield NextStep(tr("The ruling grades"), tr("Gives the mass standard."), "mass")
    if not project.graph.timetable:
        gives = tr("Shows whether that many trains can really run.")
        yield NextStep(tr("Build the graph"), gives, "graph")
    if not base.planning.forecast:
        gives = tr("Gives the first year in which the capacity is short.")
        yield NextStep(tr("The forecast by year"), gives, Place("forecast"))
    elif not base.planning.candidates:
        gives = tr("Gives the upgrades that meet the forecast, year by year.")
        yield NextStep(tr("Plan the upgrades"), gives, Place("forecast"))
