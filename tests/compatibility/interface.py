"""Describes what scripts can rely on: signatures, members, flags and JSON keys."""

import argparse
import dataclasses
import enum
import importlib
import inspect

import pydantic


def resolve(path):
    """The object that `from module import name` gives, for "module:name"."""
    module, _, name = path.partition(":")
    return getattr(importlib.import_module(module), name)


def parameters(target):
    """Each parameter as [name, kind, is it required]."""
    return [
        [p.name, p.kind.name, p.default is p.empty and not p.kind.name.startswith("VAR_")]
        for p in inspect.signature(target).parameters.values()
    ]


def members(cls):
    """The public fields, properties and methods that a class of ours declares."""
    if issubclass(cls, enum.Enum):
        return sorted(cls.__members__)
    own = [base for base in cls.__mro__ if base.__module__.startswith("railcap")]
    names = {name for base in own for name in vars(base)}
    if issubclass(cls, pydantic.BaseModel):
        names = (names | set(cls.model_fields)) - {"model_config"}
    elif dataclasses.is_dataclass(cls):
        names |= {field.name for field in dataclasses.fields(cls)}
    return sorted(name for name in names if not name.startswith("_"))


def flags(parser):
    """The options of each command, with the values of those that offer a choice."""
    (commands,) = (a for a in parser._actions if isinstance(a, argparse._SubParsersAction))
    return {
        name: {
            option: sorted(action.choices or ())
            for action in command._actions
            for option in action.option_strings
        }
        for name, command in commands.choices.items()
    }


def key_paths(value, path=""):
    """Every key of a JSON value as a path; the items of a list share theirs."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}/{key}"
            yield from key_paths(item, f"{path}/{key}")
    elif isinstance(value, list):
        for item in value:
            yield from key_paths(item, path)


def first_item(collection):
    if isinstance(collection, tuple | list):
        return next(iter(collection), None)
    return next(iter(collection.values()), None) if hasattr(collection, "values") else None
