"""Scenarios: applying, editing and checking them.

applying                     a scenario as a project of its own
applied_steps, inheritance   apply its steps, after those of the scenarios that it is based on
run_times                    running times that follow its train
typed_changes, row_matching  find and apply what was typed while it was on show
edit_recording               stores such an edit in the scenario or in the base
edit_moving                  tells where it went, and moves it to the base
base_values                  the base's value for a scenario's cell
editing                      adds and deletes scenarios, candidates and measures
descriptions                 measures and typed changes in words
checks                       whether it can work, what it wastes and what it assumes
train_checks, crossing_checks  its trains, packets and non-stop crossings
"""

from railcap_engine.public_names import load_on_first_use

__getattr__ = load_on_first_use(
    __name__, {"applying": ("apply_scenario", "scenario_project", "with_times_scenario")}
)
