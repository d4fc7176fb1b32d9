"""RailCap's calculations, with no Qt. The names here are the public API: see docs/python.md."""

import sys

from railcap_engine.public_names import MovedModules, load_on_first_use
from railcap_engine.version import __version__ as __version__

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
    "traction.mass.standard": ("mass_standard",),
    "study.best_mass": ("best_masses",),
    "traction.run.running_times": ("run_trains",),
    "study.adoption": ("with_standard_masses", "with_calculated_times"),
    "station.results": ("station_results",),
    "graph.builder": ("build_graph",),
    "graph.mending": ("least_mend",),
    "graph.study": ("graph_study",),
    "graph.delays.late_trains": ("knock_on_delays",),
    "graph.delays.random_days": ("random_delays",),
    "planning.scenarios.applying": ("apply_scenario",),
    "planning.comparison": ("compare_scenarios",),
    "planning.plan.cheapest_plan": ("staged_plan",),
    "planning.proof": ("prove_scenarios", "scenario_proofs", "stage_proofs"),
    "planning.summary": ("study_summary",),
    "planning.suggestions.search": ("suggest_measures", "with_suggestion"),
    "reports.catalogue": ("project_problems",),
    "reports.report": ("build_report",),
}

__all__ = [name for names in _NAMES_BY_MODULE.values() for name in names]
__getattr__ = load_on_first_use(__name__, _NAMES_BY_MODULE)
sys.meta_path.append(MovedModules())


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
