"""The Non-stop crossing page: the loop, its conditions, the order of conversion, the intervals."""

from functools import partial

from railcap_engine.i18n import joined, tr
from railcap_engine.line.crossing.intervals import (
    HEADWAY_SETTING,
    BuiltInterval,
    adopt_interval,
    project_intervals,
)
from railcap_engine.line.crossing.places import crossing_places
from railcap_engine.line.in_use import line_in_use
from railcap_engine.model.crossing import Loop, StationInterval
from railcap_engine.model.edits import with_rows
from railcap_engine.model.problems import Place
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings
from railcap_engine.reports.crossing.conditions import condition_blocks
from railcap_engine.reports.crossing.conversion import conversion_blocks
from railcap_engine.reports.crossing.intervals import interval_blocks
from railcap_engine.reports.crossing.loop import loop_blocks
from railcap_engine.reports.crossing.sheet import SHEET
from railcap_engine.reports.document import Block
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.grids.settings_model import SettingsGroup
from railcap_gui.pages.page import tabs, titled
from railcap_gui.pages.tabbed_page import StudyPage
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import button, column_of, label, split, unmarked

_LOOP = (
    SettingsGroup(
        tr("Speeds and lengths"),
        (
            "loop_speed_kmh",
            "main_track_speed_kmh",
            "crossing_length_even_m",
            "crossing_length_odd_m",
            "crossing_braking_even_m",
            "crossing_braking_odd_m",
        ),
    ),
    SettingsGroup(
        tr("Running and crossing"),
        ("loop_direction", "crossing_route_min", "arrival_difference_min", "existing_or_hard_line"),
    ),
)
_CONDITIONS = ("centralised_control", "cab_signalling", "automatic_stops", "steepest_start_grade")
_CONVERSION = ("non_stop_loss_min", "scheme")
_HEADWAY = (
    "headway_blocks",
    "main_track_speed_kmh",
    "crossing_length_even_m",
    "crossing_length_odd_m",
)
_ADOPT = tr("Adopt for the line")


class CrossingPage(StudyPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session, SHEET)
        self.settings = SettingsGrid(session, _LOOP)
        self.add_tab(tr("Loop length"), titled(self.settings), loop_blocks)

        self.loops = TableGrid(session, "loops")
        self.conditions = SettingsGrid(session, _CONDITIONS)
        self.list_stations = button(tr("Add the line's stations"), self._list_stations)
        table = column_of(titled(self.loops), self.list_stations)
        inputs = split((table, 68), (titled(self.conditions), 32), vertical=True)
        self.checklist = self.add_tab(tr("Conditions"), inputs, self._condition_blocks)
        self.checklist.key_selected.connect(self.refresh)
        self.checklist.key_selected.connect(self._reveal_station)
        self.checklist.unselected.connect(self.refresh)
        self.loops.row_selected.connect(self._select_station)

        self.stations = TableGrid(session, "stations", ("name", "non_stop"))
        conversion = titled(SettingsGrid(session, _CONVERSION))
        inputs = split((titled(self.stations), 78), (conversion, 22), vertical=True)
        self.add_tab(tr("Order of conversion"), inputs, conversion_blocks, share=26)

        self.steps = TableGrid(session, "interval_steps")
        self.blocks = TableGrid(session, "signal_blocks")
        headway = split((self.blocks, 55), (SettingsGrid(session, _HEADWAY), 45), vertical=True)
        self.grids = tabs(self.steps, (self.blocks.title, headway))
        keys = [*(interval.setting for interval in StationInterval), HEADWAY_SETTING]
        self.adopt = {key: button("", partial(self._adopt, key)) for key in keys}
        heading = label(_ADOPT, bold=True)
        intervals = column_of(self.grids, heading, *self.adopt.values(), stretch=self.grids)
        self.add_tab(tr("Intervals"), intervals, interval_blocks, share=54)

    def refresh(self) -> None:
        super().refresh()
        project = self.session.project
        self.list_stations.setEnabled(bool(self._unlisted()))
        for key, widget in self.adopt.items():
            built, name = self._built(key), settings()[key].field.about.label
            widget.setText(
                unmarked(joined((name, built.whole.with_unit()), ": ") if built else name)
            )
            widget.setEnabled(bool(built and built.whole.value != getattr(project.line, key)))

    def _condition_blocks(self, project: Project) -> list[Block]:
        return condition_blocks(project, self.checklist.selected)

    def _select_station(self, row: int) -> None:
        loops = self.session.project.crossing.loops
        if row < len(loops) and self.checklist.selected != loops[row].station:
            self.checklist.select(loops[row].station)
            self.refresh()

    def _reveal_station(self, name: str) -> None:
        stations = [loop.station for loop in self.session.project.crossing.loops]
        if name in stations:
            self.loops.reveal(Place("loops", stations.index(name)))

    def _unlisted(self) -> list[Loop]:
        project = self.session.project
        places = crossing_places(line_in_use(project), project.crossing)
        return [place.loop for place in places if place.loop_row is None]

    def _list_stations(self) -> None:
        project = self.session.project
        rows = [*(loop for loop in project.crossing.loops if not loop.is_blank), *self._unlisted()]
        self.session.edit(with_rows(project, "loops", rows), tr("Add the line's stations"))

    def _built(self, key: str) -> BuiltInterval | None:
        built = project_intervals(self.session.project).built
        return next((interval for interval in built if interval.setting == key), None)

    def _adopt(self, key: str) -> None:
        if interval := self._built(key):
            self.session.edit(adopt_interval(self.session.project, interval), _ADOPT)


PAGE = CrossingPage
