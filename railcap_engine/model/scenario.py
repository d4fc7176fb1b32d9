"""Scenarios and their measures, the forecast, and what the staged plan may choose from."""

from dataclasses import replace
from typing import Annotated

from railcap_engine.i18n import Text, tr
from railcap_engine.model.fields.declaration import About, AboutTable, Choice, Record, fields_of
from railcap_engine.model.fields.units import MT_A_YEAR, PAIRS_A_DAY, PERCENT
from railcap_engine.model.graph import PlacedWindow, TimetableRow
from railcap_engine.model.line import Section, Station
from railcap_engine.model.traffic import Category, FleetShare, TrainFlow

_SCENARIO = About(tr("Scenario"), key=True, refers_to="scenario", aliases=("ssenariy", "stsenariy"))
_GRAPH_OF = About(tr("Graph of scenario"), key=True, refers_to="scenario")
_FROM = About(tr("From"), refers_to="station")
_TO = About(tr("To"), refers_to="station")
_LOCOMOTIVE = About(tr("Locomotive"), refers_to="locomotive")
_VALUE = About(tr("New value"))
_LARGEST_COST = 1e14


def _like(record_type: type[Record], name: str) -> About:
    """A column that takes the same values as another table's."""
    return replace(fields_of(record_type)[name].about, key=False, fallback="")


def _year(label: Text, hint: Text | None = None, key: bool = False) -> About:
    return About(label, at_least=1, at_most=2200, hint=hint, key=key)


class MeasureKind(Choice):
    """The stored word and the name of each kind. Its traits are in planning/measures/kinds.py."""

    MASS = "mass", tr("new mass standard")
    LOCOMOTIVE = "locomotive", tr("another locomotive")
    RUNNING_TIMES = "running times", tr("other running times")
    RECALCULATED_TIMES = "recalculated times", tr("running times from the traction calculation")
    LONGER_TRACKS = "longer tracks", tr("longer station tracks")
    BLOCK_POST = "block post", tr("block post")
    AUTOMATIC_BLOCK = "automatic block", tr("automatic block with packets")
    NON_STOP = "non-stop crossing", tr("non-stop crossing")
    NEW_LOOP = "new loop", tr("new passing loop")
    SECOND_TRACK = "second track", tr("second track")
    PASSENGER_TRAINS = "passenger trains", tr("more or fewer passenger trains")
    COUPLED_TRAINS = "coupled trains", tr("coupled high-speed trains")
    RAISED_LIMIT = "raised limit", tr("higher limit of a station, power supply or depot")
    SETTING = "setting", tr("changed setting")


class Scenario(Record):
    """A named list of measures on the base, or on another scenario."""

    name: Annotated[str, replace(_SCENARIO, refers_to="", names="scenario")] = ""
    based_on: Annotated[
        str,
        About(
            tr("Based on"),
            key=True,
            refers_to="scenario",
            hint=tr("The scenario whose measures come first. Empty: the base."),
            fallback=tr("the base"),
        ),
    ] = ""
    own_graph: Annotated[
        bool,
        About(
            tr("Own train graph"),
            hint=tr("No: it shows the train graph of what it is based on."),
        ),
    ] = False
    offered: Annotated[
        bool,
        About(tr("Offered to the plan"), hint=tr("Yes: the staged plan may build its measures.")),
    ] = True


class Measure(Record):
    """One measure of a scenario or of a candidate. Each kind reads only its own columns."""

    scenario: Annotated[
        str, replace(_SCENARIO, hint=tr("The scenario or the candidate that it belongs to."))
    ] = ""
    kind: Annotated[MeasureKind | None, About(tr("Measure"), key=True)] = None
    from_station: Annotated[str, _FROM] = ""
    to_station: Annotated[str, _TO] = ""
    station: Annotated[
        str, About(tr("Station"), refers_to="station", hint=tr("Empty: every station."))
    ] = ""
    new_station: Annotated[str, About(tr("New loop's name"), names="station")] = ""
    position: Annotated[
        float | None,
        About(
            tr("Position on the section"),
            at_least=0.01,
            at_most=0.99,
            hint=tr("The share of the running time from the first station. Empty: half."),
        ),
    ] = None
    locomotive: Annotated[str, _LOCOMOTIVE] = ""
    share_percent: Annotated[
        float | None,
        replace(_like(FleetShare, "share_percent"), hint=tr("Empty: all freight trains.")),
    ] = None
    mass_even_t: Annotated[float | None, _like(FleetShare, "mass_even_t")] = None
    mass_odd_t: Annotated[float | None, _like(FleetShare, "mass_odd_t")] = None
    even_min: Annotated[float | None, _like(Section, "even_min")] = None
    odd_min: Annotated[float | None, _like(Section, "odd_min")] = None
    useful_length_m: Annotated[float | None, _like(Station, "useful_length_m")] = None
    tracks: Annotated[int | None, _like(Station, "tracks")] = None
    packet_share: Annotated[float | None, _like(Section, "packet_share")] = None
    headway_min: Annotated[float | None, _like(Section, "headway_min")] = None
    category: Annotated[Category | None, _like(TrainFlow, "category")] = None
    added_pairs: Annotated[
        float | None,
        About(
            tr("Added trains"),
            PAIRS_A_DAY,
            at_least=-1000,
            at_most=1000,
            hint=tr("Below zero for fewer trains."),
        ),
    ] = None
    displacement: Annotated[float | None, _like(TrainFlow, "displacement")] = None
    setting: Annotated[
        str, About(tr("Setting"), hint=tr("The setting's key, such as net_ratio."))
    ] = ""
    value: Annotated[str, _VALUE] = ""
    limit: Annotated[
        str,
        About(
            tr("Limit to raise"),
            refers_to="limit",
            hint=tr("Its name in the table of other limits."),
        ),
    ] = ""
    limit_pairs: Annotated[
        float | None,
        About(
            tr("New limit"),
            PAIRS_A_DAY,
            above=0,
            at_most=2000,
            hint=tr("The pairs of all trains that it will allow."),
        ),
    ] = None


class ChangeKind(Choice):
    SET = "set", tr("value set")
    ADD = "add", tr("row added")
    REMOVE = "remove", tr("row removed")
    CLEAR = "clear", tr("table replaced")


class Change(Record):
    """What was typed on a page while a scenario was on show. It comes after the measures.

    A table's row is found by what names it, not by its number, so the base may gain or lose rows.
    """

    scenario: Annotated[str, _SCENARIO] = ""
    kind: Annotated[ChangeKind, About(tr("Typed change"), key=True)] = ChangeKind.SET
    key: Annotated[str, About(tr("Table or setting"), key=True)] = ""
    from_station: Annotated[str, _FROM] = ""
    to_station: Annotated[str, _TO] = ""
    locomotive: Annotated[str, _LOCOMOTIVE] = ""
    row_name: Annotated[str, About(tr("Row's name"))] = ""
    row_number: Annotated[int | None, About(tr("Added as row"), at_least=1)] = None
    field: Annotated[str, About(tr("Column's key"))] = ""
    value: Annotated[str, _VALUE] = ""


class ScenarioTimetableRow(TimetableRow):
    scenario: Annotated[str, _GRAPH_OF] = ""


class ScenarioWindow(PlacedWindow):
    scenario: Annotated[str, _GRAPH_OF] = ""


class Demand(Record):
    """The forecast for a year. Between the years given it runs in a straight line."""

    year: Annotated[int | None, _year(tr("Year"), key=True)] = None
    demand_mt: Annotated[
        float | None,
        About(
            tr("Demand"),
            MT_A_YEAR,
            tr("G_need"),
            at_least=0,
            at_most=1000,
            key=True,
            hint=tr("Net tonnes, both directions together."),
            aliases=("грузопоток", "прогноз", "объем перевозок", "yuk oqimi"),
        ),
    ] = None
    high_demand_mt: Annotated[
        float | None,
        About(
            tr("High estimate"),
            MT_A_YEAR,
            tr("G_need"),
            at_least=0,
            at_most=1000,
            hint=tr("The top of the forecast band. Empty: the same as the demand."),
        ),
    ] = None


class Candidate(Record):
    """What the plan may build: the measures listed under this name, at a cost."""

    name: Annotated[
        str,
        About(
            tr("Candidate"),
            key=True,
            names="scenario",
            hint=tr("A name with measures of its own, or the name of a scenario."),
        ),
    ] = ""
    cost: Annotated[
        float | None,
        About(
            tr("Cost"),
            symbol=tr("C"),
            at_least=0,
            at_most=_LARGEST_COST,
            key=True,
            hint=tr("Paid in the year when it comes into service."),
            aliases=("капитальные вложения", "капвложения", "narxi"),
        ),
    ] = None
    earliest_year: Annotated[
        int | None, _year(tr("Not before"), tr("The first year in which it can be in service."))
    ] = None
    needs: Annotated[
        str,
        About(
            tr("Only with"),
            refers_to="scenario",
            hint=tr("A candidate that must be built before it, or in the same year."),
        ),
    ] = ""
    excludes: Annotated[
        str,
        About(
            tr("Never with"),
            refers_to="scenario",
            hint=tr("A candidate that is its alternative: at most one of the two is built."),
        ),
    ] = ""


class NoBuilding(Record):
    """A stretch where something cannot be built, such as a tunnel."""

    from_station: Annotated[str, About(tr("No building from"), key=True, refers_to="station")] = ""
    to_station: Annotated[str, About(tr("No building to"), key=True, refers_to="station")] = ""
    kind: Annotated[
        MeasureKind | None,
        About(
            tr("What is impossible"),
            hint=tr("Empty: a loop, a second track, and rebuilding the stations in between."),
            fallback=tr("earthworks"),
        ),
    ] = None
    reason: Annotated[str, About(tr("Why not"))] = ""


class Planning(Record):
    base_name: Annotated[
        str, About(tr("Name of the base"), hint=tr("What the comparison calls the base."))
    ] = ""
    discount_percent: Annotated[
        float, About(tr("Discount rate"), PERCENT, tr("r"), at_least=0, at_most=100)
    ] = 10
    cost_unit: Annotated[
        str, About(tr("Unit of cost"), hint=tr("Any one unit for all costs, such as billion sum."))
    ] = ""
    plan_for_high_demand: Annotated[
        bool,
        About(
            tr("Plan for the high estimate"),
            hint=tr("Yes: the plan must meet the top of the forecast band."),
        ),
    ] = False
    plan_keeps_reserve: Annotated[
        bool,
        About(
            tr("Plan with the required reserve"),
            hint=tr("Yes: no year may be tight either. No: it is enough to carry the demand."),
        ),
    ] = False
    plan_obeys_checks: Annotated[
        bool,
        About(
            tr("Only workable stages"),
            hint=tr(
                "Yes: no stage may have trains too heavy or too long, packets at a station with "
                "too few tracks, or a non-stop crossing that fails its conditions."
            ),
        ),
    ] = True
    sensitivity_percent: Annotated[
        float,
        About(
            tr("Sensitivity step"),
            PERCENT,
            at_least=0.1,
            at_most=50,
            hint=tr("Each input is moved down and up by this much."),
        ),
    ] = 10

    scenarios: Annotated[tuple[Scenario, ...], AboutTable(tr("Scenarios"))] = ()
    measures: Annotated[tuple[Measure, ...], AboutTable(tr("Measures"))] = ()
    scenario_changes: Annotated[tuple[Change, ...], AboutTable(tr("Typed changes"))] = ()
    scenario_timetable: Annotated[
        tuple[ScenarioTimetableRow, ...], AboutTable(tr("Scenarios' timetables"))
    ] = ()
    scenario_windows: Annotated[
        tuple[ScenarioWindow, ...], AboutTable(tr("Scenarios' windows"))
    ] = ()
    forecast: Annotated[tuple[Demand, ...], AboutTable(tr("Forecast"))] = ()
    candidates: Annotated[tuple[Candidate, ...], AboutTable(tr("Candidates"))] = ()
    no_building: Annotated[tuple[NoBuilding, ...], AboutTable(tr("No building"))] = ()

    def scenario_names(self) -> list[str]:
        return list(dict.fromkeys(row.name for row in self.scenarios if row.name))

    def scenario(self, name: str) -> Scenario | None:
        return next((row for row in self.scenarios if name and row.name == name), None)
