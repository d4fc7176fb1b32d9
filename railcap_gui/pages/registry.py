"""The pages, in the order of the work. Each is imported and built when first shown."""

import importlib
from dataclasses import dataclass

from railcap_engine.i18n import Text, tr
from railcap_gui.pages.page import Page
from railcap_gui.shell.session import Session


@dataclass(frozen=True)
class PageEntry:
    key: str
    module: str
    """The module in `railcap_gui.pages`; it defines PAGE, a subclass of Page."""
    title: Text
    groups: tuple[str, ...] = ()
    """The groups of the project whose cells can be found on it."""

    def build(self, session: Session) -> Page:
        page: Page = importlib.import_module(f"railcap_gui.pages.{self.module}").PAGE(session)
        return page


PAGES = (
    PageEntry("overview", "overview.page", tr("Overview")),
    PageEntry("line", "line.line_page", tr("Line"), ("line", "description", "limits")),
    PageEntry("traffic", "line.traffic_page", tr("Traffic"), ("traffic",)),
    PageEntry(
        "rolling_stock", "traction.rolling_stock_page", tr("Rolling stock"), ("rolling_stock",)
    ),
    PageEntry("capacity", "line.capacity_page", tr("Capacity")),
    PageEntry("mass", "traction.mass_page", tr("Mass standard"), ("rolling_stock", "profile")),
    PageEntry(
        "speed_profile",
        "traction.speed_profile_page",
        tr("Speed profile"),
        ("rolling_stock", "profile"),
    ),
    PageEntry("mixed_traffic", "mixed.page", tr("High-speed trains"), ("mixed_traffic",)),
    PageEntry("crossing", "crossing.page", tr("Non-stop crossing"), ("crossing",)),
    PageEntry("graph", "graph.page", tr("Train graph"), ("graph",)),
    PageEntry("delays", "delays.page", tr("Delays"), ("delays",)),
    PageEntry("stations", "station.page", tr("Stations"), ("station_studies",)),
    PageEntry("scenarios", "planning.page", tr("Scenarios"), ("planning",)),
    PageEntry("reports", "reports.page", tr("Reports"), ("report",)),
)
