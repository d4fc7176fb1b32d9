"""Collects the commands, menus and file formats that each live in a module of their own."""

import importlib
import pkgutil
from typing import TypeVar

T = TypeVar("T")


def discover(package: str, attribute: str, kind: type[T]) -> list[T]:
    """The `attribute` of every module directly in `package` that defines one."""
    path = importlib.import_module(package).__path__
    modules = (importlib.import_module(f"{package}.{m.name}") for m in pkgutil.iter_modules(path))
    return [found for m in modules if isinstance(found := getattr(m, attribute, None), kind)]
