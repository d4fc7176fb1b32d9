"""The pages, in the order of the work. Each is imported and built when first shown."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from railcap_engine.i18n import Text, tr
from railcap_engine.model.project import Project
from railcap_engine.model.train_settings import entered_keys
from railcap_gui.shell.session import Session

if TYPE_CHECKING:
    from railcap_gui.pages.page import Page

_DATA, _RESULTS, _STUDIES = tr("Data"), tr("Results"), tr("Studies")
_TRACTION = ("rolling_stock", "profile")


@dataclass(frozen=True)
class PageEntry:
    key: str
    """Also the name of its icon, its help page and its sheet."""
    module: str
    """The module in `railcap_gui.pages`; it defines PAGE, a subclass of Page."""
    title: Text
    groups: tuple[str, ...] = ()
    """The groups of the project whose cells can be found on it."""
    part: Text | None = None
    """The heading that it stands under in the list."""
    is_filled: Callable[[Project], bool] = lambda _: False
    """For a page with no sheet; any other is filled once its sheet applies."""

    def build(self, session: Session) -> "Page":
        page: Page = importlib.import_module(f"railcap_gui.pages.{self.module}").PAGE(session)
        return page


PAGES = (
    PageEntry("overview", "overview.page", tr("Overview")),
    PageEntry(
        "line",
        "line.line_page",
        tr("Line"),
        ("line", "description", "limits"),
        _DATA,
        lambda project: bool(project.line.filled_sections()),
    ),
    PageEntry(
        "traffic",
        "line.traffic_page",
        tr("Traffic"),
        ("traffic",),
        _DATA,
        lambda project: bool(entered_keys(project.traffic)),
    ),
    PageEntry(
        "rolling_stock",
        "traction.rolling_stock_page",
        tr("Rolling stock"),
        ("rolling_stock",),
        _DATA,
        lambda project: not project.rolling_stock.is_empty,
    ),
    PageEntry("capacity", "line.capacity_page", tr("Capacity"), (), _RESULTS),
    PageEntry("mass", "traction.mass_page", tr("Mass standard"), _TRACTION, _RESULTS),
    PageEntry(
        "speed_profile", "traction.speed_profile_page", tr("Speed profile"), _TRACTION, _RESULTS
    ),
    PageEntry("graph", "graph.page", tr("Train graph"), ("graph",), _RESULTS),
    PageEntry("delays", "delays.page", tr("Delays"), ("delays",), _STUDIES),
    PageEntry("mixed_traffic", "mixed.page", tr("High-speed trains"), ("mixed_traffic",), _STUDIES),
    PageEntry("crossing", "crossing.page", tr("Non-stop crossing"), ("crossing",), _STUDIES),
    PageEntry("stations", "station.page", tr("Stations"), ("station_studies",), _STUDIES),
    PageEntry("scenarios", "planning.page", tr("Scenarios"), ("planning",), _STUDIES),
    PageEntry("reports", "reports.page", tr("Reports"), ("report",), tr("Report")),
)
