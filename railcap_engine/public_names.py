"""Keeps every documented import working, wherever its code lives."""

import importlib
import importlib.abc
import importlib.machinery
import sys
from collections.abc import Callable, Mapping, Sequence
from types import ModuleType
from typing import Any

_MOVED_MODULES = {
    "memo": "caching",
    "traction.standard": "traction.mass.standard",
    "traction.couplers": "traction.mass.couplers",
    "traction.running": "traction.run.running_times",
    "traction.braking": "traction.train.braking",
    "traction.best_mass": "study.best_mass",
    "traction.adoption": "study.adoption",
    "reports.sheets": None,  # only a folder
    "reports.sheets.capacity": "reports.line.sheet",
    "reports.sheets.crossing": "reports.crossing.sheet",
    "reports.sheets.graph": "reports.graph.sheet",
    "reports.sheets.mass": "reports.traction.mass_sheet",
    "reports.sheets.mixed_traffic": "reports.mixed.sheet",
    "reports.sheets.scenarios": "reports.planning.sheet",
    "reports.sheets.speed_profile": "reports.traction.run_sheet",
    "reports.sheets.stations": "reports.station.sheet",
}
_PREFIX = "railcap_engine."


def load_on_first_use(
    package: str, names_by_module: Mapping[str, Sequence[str]]
) -> Callable[[str], Any]:
    """A package's `__getattr__`, so that a capacity script does not wait for numpy or OR-Tools."""
    modules = {name: module for module, names in names_by_module.items() for name in names}

    def load(name: str) -> Any:
        if name not in modules:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{package}.{modules[name]}"), name)

    return load


class MovedModules(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """Answers an import of a released path with the module that took its place."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> importlib.machinery.ModuleSpec | None:
        name = fullname.removeprefix(_PREFIX)
        if name == fullname or name not in _MOVED_MODULES:
            return None
        return importlib.machinery.ModuleSpec(fullname, self, is_package=not _MOVED_MODULES[name])

    def exec_module(self, module: ModuleType) -> None:
        if moved := _MOVED_MODULES[module.__name__.removeprefix(_PREFIX)]:
            sys.modules[module.__name__] = importlib.import_module(_PREFIX + moved)
