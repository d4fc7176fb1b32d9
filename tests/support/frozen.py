"""Finds whatever could be changed inside a cached result."""

import dataclasses
import enum
import pathlib
import re
import types

import numpy as np
import pydantic

from railcap_engine.caching import FrozenDict, FrozenList

_PLAIN = (str, bytes, int, float, range, type, enum.Enum, re.Pattern, pathlib.PurePath, np.generic)


def mutable_parts(value, path="", seen=None):
    """The path to each mutable part. What a cached property has worked out counts too."""
    seen = {} if seen is None else seen
    if value is None or isinstance(value, _PLAIN) or id(value) in seen:
        return []
    seen[id(value)] = value
    parts = _parts(value)
    if parts is None:
        return [f"{path}: {type(value).__name__}"]
    found = (mutable_parts(part, f"{path}{step}", seen) for step, part in parts)
    return list(dict.fromkeys(where for some in found for where in some))


def _parts(value):
    """None if the value itself can be changed."""
    if isinstance(value, np.ndarray):
        return None if value.flags.writeable else []
    if isinstance(value, tuple | frozenset | FrozenList):
        return [("[]", item) for item in value]
    if isinstance(value, FrozenDict | types.MappingProxyType):
        return [("[]", item) for item in value.values()]
    if isinstance(value, pydantic.BaseModel):
        return [] if value.model_config.get("frozen") else None
    if dataclasses.is_dataclass(value):
        if not value.__dataclass_params__.frozen:
            return None
        names = {field.name for field in dataclasses.fields(value)}
        names |= set(getattr(value, "__dict__", ()))
        return [(f".{name}", getattr(value, name)) for name in names if not name.startswith("_")]
    return [] if callable(value) else None
