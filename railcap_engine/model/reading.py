"""Finds which tables and settings a calculation reads, by running it on a copy that notes them.

The copy's groups are new objects, so no cached result of an earlier run can hide a read. An
ordinary project notes nothing and pays nothing.
"""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache
from itertools import count
from typing import Any, TypeVar

from railcap_engine.caching import temporary_results
from railcap_engine.model.fields.declaration import Record
from railcap_engine.model.project import Project
from railcap_engine.model.schema import group_types, keys_of

R = TypeVar("R")

_NOT_INPUTS = ("description", "report")  # no figure rests on these groups


@dataclass(frozen=True)
class _Recording:
    number: int = field(default_factory=count().__next__)
    keys: set[str] = field(default_factory=set)


_recording: ContextVar[_Recording] = ContextVar("recording")


def with_keys_read(
    calculate: Callable[[Project], R], project: Project
) -> tuple[R, tuple[str, ...]]:
    """The result, and the keys of the tables and then the settings that were read for it.

    The result must not hold on to the project or its groups.
    """
    names = [name for name, _ in group_types() if name not in _NOT_INPUTS]
    groups = {name: _noting_copy(getattr(project, name)) for name in names}
    recording = _Recording()
    token = _recording.set(recording)
    try:
        with temporary_results():
            result = calculate(project.model_copy(update=groups))
    finally:
        _recording.reset(token)
    return result, tuple(key for key in keys_of(*names) if key in recording.keys)


def _noting_copy(group: Record) -> Record:
    copy = group.model_copy()
    object.__setattr__(copy, "__class__", _noting_type(type(group)))
    return copy


@cache
def _noting_type(group_type: type[Record]) -> type[Record]:
    def equals(group: Record, other: object) -> bool:
        return isinstance(other, group_type) and group.__dict__ == other.__dict__

    def hashed(group: Record) -> int:
        # It differs between recordings, so that a cache keyed by value hides no read either.
        return hash((_recording.get().number, *group.__dict__.values()))

    members = {"__module__": __name__, "__eq__": equals, "__hash__": hashed}
    noting = type(group_type.__name__, (group_type,), members)
    for key in group_type.model_fields:
        setattr(noting, key, _noting_property(key))
    return noting


def _noting_property(key: str) -> property:
    def read(group: Record) -> Any:
        _recording.get().keys.add(key)
        return group.__dict__[key]

    return property(read)
