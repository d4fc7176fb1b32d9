"""Scenarios: applying, editing and checking them."""

from railcap_engine.public_names import load_on_first_use

__getattr__ = load_on_first_use(
    __name__, {"applying": ("apply_scenario", "scenario_project", "with_times_scenario")}
)
