"""The High-speed trains page: displacement, flights and the interval before a fast train."""

from dataclasses import replace

from railcap_engine.i18n import tr
from railcap_engine.line.mixed.freight import overtaken_train
from railcap_engine.line.mixed.interval import interval_problems
from railcap_engine.reports.mixed.sheet import SHEET
from railcap_engine.reports.mixed.tables import displacement_blocks, flight_blocks, interval_blocks
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.grids.settings_model import SettingsGroup
from railcap_gui.pages.page import titled
from railcap_gui.pages.tabbed_page import StudyPage
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import split

_DISPLACEMENT = (
    SettingsGroup(
        tr("Method and flights"), ("displacement_method", "couple_fast_trains", "flight_size")
    ),
    SettingsGroup(
        tr("Overtaking times"),
        ("freight_run_min", "fast_run_min", "before_fast_min", "headway_min"),
    ),
    SettingsGroup(tr("Rarely changed"), ("section_unevenness", "instruction_gamma"), is_rare=True),
)
_FLIGHTS = (
    SettingsGroup(tr("Method and flights"), ("flight_size", "couple_fast_trains", "fast_gap_min")),
    SettingsGroup(
        tr("Overtaking times"),
        (
            "before_fast_min",
            "after_fast_min",
            "flat_before_fast_min",
            "freight_run_min",
            "fast_run_min",
        ),
    ),
    SettingsGroup(
        tr("Running and crossing"),
        ("accel_min", "decel_min", "arrival_interval_min", "crossing_interval_min"),
        is_rare=True,
    ),
)
_INTERVAL = (
    SettingsGroup(
        tr("Speeds and lengths"),
        ("mixed_freight_speed_kmh", "fast_speed_kmh", "mixed_freight_length_m", "fast_length_m"),
    ),
    SettingsGroup(
        tr("Approach to the station"),
        (
            "fast_route_min",
            "throat_length_m",
            "first_block_m",
            "approach_block_m",
            "approach_blocks",
            "joint_to_signal_m",
            "before_fast_min",
        ),
    ),
)


class MixedTrafficPage(StudyPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session, SHEET)
        self.flows = TableGrid(session, "flows")
        self.settings = SettingsGrid(session, _DISPLACEMENT)
        self.flight_settings = SettingsGrid(session, _FLIGHTS)
        self.interval_settings = SettingsGrid(session, _INTERVAL)
        inputs = split((titled(self.settings), 58), (titled(self.flows), 42), vertical=True)
        self.add_tab(tr("Displacement"), inputs, displacement_blocks, share=38)
        self.add_tab(tr("Flights and coupling"), titled(self.flight_settings), flight_blocks)
        self.add_tab(
            tr("Interval before a fast train"),
            titled(self.interval_settings),
            interval_blocks,
            sheet=replace(
                SHEET, problems=lambda p: [*interval_problems(p.mixed_traffic, overtaken_train(p))]
            ),
        )


PAGE = MixedTrafficPage
