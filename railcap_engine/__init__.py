"""RailCap's calculations, with no Qt. The names here are the public API: see docs/python.md."""

import importlib
from typing import Any

from railcap_engine.version import __version__ as __version__

# Each loads on first use, so that a capacity script does not wait for numpy or OR-Tools.
_NAMES_BY_MODULE = {
    "i18n": ("set_language", "in_language"),
    "working": ("Figure",),
    "model.project": ("Project",),
    "model.line": ("Section", "Station", "Direction"),
    "model.traffic": ("TrainFlow",),
    "model.edits": ("with_settings", "with_rows"),
    "model.problems": ("InputError", "Problem"),
    "files.examples": ("list_examples", "load_example"),
    "files.inputs": ("read_inputs",),
    "files.project_file": ("open_project", "save_project"),
    "files.export": ("write_project_workbook", "write_report_workbook"),
    "line.capacity": ("line_capacity",),
    "line.mixed.study": ("mixed_study",),
    "line.crossing.study": ("crossing_study",),
    "traction.standard": ("mass_standard",),
    "traction.best_mass": ("best_masses",),
    "traction.running": ("run_trains",),
    "traction.adoption": ("with_standard_masses", "with_calculated_times"),
    "station.results": ("station_results",),
    "graph.builder": ("build_graph",),
    "graph.study": ("graph_study",),
    "planning.scenarios": ("apply_scenario",),
    "planning.comparison": ("compare_scenarios",),
    "planning.plan": ("staged_plan",),
    "reports.catalogue": ("project_problems",),
    "reports.report": ("build_report",),
}
_MODULES = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names}

__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
