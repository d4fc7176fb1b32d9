"""The pages, in the order of the work. Each is imported and built when first shown."""

import importlib
from dataclasses import dataclass

from railcap_engine.i18n import Text, tr
from railcap_gui.pages.page import Page
from railcap_gui.session import Session


@dataclass(frozen=True)
class PageEntry:
    key: str
    """The module in `railcap_gui.pages`; it defines PAGE, a subclass of Page."""
    title: Text
    groups: tuple[str, ...] = ()
    """The groups of the project whose cells can be found on it."""

    def build(self, session: Session) -> Page:
        page: Page = importlib.import_module(f"railcap_gui.pages.{self.key}").PAGE(session)
        return page


PAGES = (
    PageEntry("line", tr("Line"), ("line", "description")),
    PageEntry("traffic", tr("Traffic"), ("traffic",)),
    PageEntry("rolling_stock", tr("Rolling stock"), ("rolling_stock",)),
    PageEntry("capacity", tr("Capacity")),
    PageEntry("mass", tr("Mass standard"), ("rolling_stock", "profile")),
    PageEntry("speed_profile", tr("Speed profile"), ("rolling_stock", "profile")),
    PageEntry("mixed_traffic", tr("High-speed trains"), ("mixed_traffic",)),
    PageEntry("crossing", tr("Non-stop crossing"), ("crossing",)),
    PageEntry("graph", tr("Train graph"), ("graph",)),
    PageEntry("stations", tr("Stations"), ("station_studies",)),
    PageEntry("scenarios", tr("Scenarios"), ("planning",)),
    PageEntry("reports", tr("Reports"), ("report",)),
)
