"""The project: one immutable value that holds everything the user entered."""

from typing import Annotated

import pydantic

from railcap_engine.i18n import tr
from railcap_engine.model.crossing import Crossing
from railcap_engine.model.delays import Delays
from railcap_engine.model.fields.declaration import About, AboutTable, Record
from railcap_engine.model.graph import Graph
from railcap_engine.model.line import Line
from railcap_engine.model.mixed_traffic import MixedTraffic
from railcap_engine.model.other_limits import Limits
from railcap_engine.model.profile import Profile
from railcap_engine.model.report import ReportForm
from railcap_engine.model.rolling_stock import RollingStock
from railcap_engine.model.scenario import Planning
from railcap_engine.model.station import StationStudies
from railcap_engine.model.traffic import Traffic


class Caveat(Record):
    """Says that some data is illustrative, estimated or recovered, wherever that data shows."""

    subject: Annotated[
        str,
        About(
            tr("Applies to"),
            key=True,
            hint=tr("The key of a table or a setting, such as sections. Empty: everything."),
        ),
    ] = ""
    text: Annotated[str, About(tr("Note on the data"), key=True)] = ""


class Description(Record):
    name: Annotated[str, About(tr("Project name"))] = ""
    caveats: Annotated[tuple[Caveat, ...], AboutTable(tr("Notes on the data"))] = ()


class Project(Record):
    """Groups of settings and flat tables. No two settings, and no two tables, share a key."""

    description: Description = pydantic.Field(default_factory=Description)
    line: Line = pydantic.Field(default_factory=Line)
    traffic: Traffic = pydantic.Field(default_factory=Traffic)
    limits: Limits = pydantic.Field(default_factory=Limits)
    rolling_stock: RollingStock = pydantic.Field(default_factory=RollingStock)
    profile: Profile = pydantic.Field(default_factory=Profile)
    station_studies: StationStudies = pydantic.Field(default_factory=StationStudies)
    mixed_traffic: MixedTraffic = pydantic.Field(default_factory=MixedTraffic)
    crossing: Crossing = pydantic.Field(default_factory=Crossing)
    graph: Graph = pydantic.Field(default_factory=Graph)
    delays: Delays = pydantic.Field(default_factory=Delays)
    planning: Planning = pydantic.Field(default_factory=Planning)
    report: ReportForm = pydantic.Field(default_factory=ReportForm)
