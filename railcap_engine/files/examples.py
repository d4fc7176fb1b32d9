"""The bundled examples.

An example is a folder of JSON parts, one a subject, that together make a project. A string that
begins with "_:" is a name that is shown in the user's language.
"""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from railcap_engine.i18n import Text, joined, tr, translate
from railcap_engine.model.edits import with_listed_stations
from railcap_engine.model.fields.declaration import Record
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project
from railcap_engine.resources import resource_path

PREFIX = "example:"
TRANSLATED = "_:"
_SUMMARY_FILE = "example.json"

R = TypeVar("R", bound=Record)


@dataclass(frozen=True)
class Example:
    name: str
    title: Text
    summary: Text
    page: str
    """The page of the window that it opens on."""


def list_examples() -> list[Example]:
    examples = []
    for path in sorted(resource_path("examples").glob(f"*/{_SUMMARY_FILE}")):
        about = json.loads(path.read_bytes())
        title, summary = (Text(about[key].removeprefix(TRANSLATED)) for key in ("title", "summary"))
        examples.append(Example(path.parent.name, title, summary, about["page"]))
    return examples


def load_example(name: str, translated: bool = False) -> Project:
    """A bundled example. With `translated`, its names are in the current language."""
    groups: dict[str, dict[str, Any]] = {}
    for part in _parts(name):
        _add_part(groups, _with_names(part, translated))
    return with_listed_stations(Project.model_validate(groups))


def example_names(name: str) -> dict[str, str]:
    """The example's English names, each with its spelling in the current language."""
    return {english: translate(english) for english in _marked_names(_parts(name))}


def respelled(record: R, spellings: Mapping[str, str]) -> R:
    """The project, or a part of it, with each of these names replaced wherever it stands."""
    if not spellings:
        return record
    changes: dict[str, Any] = {}
    for key, value in vars(record).items():
        if type(value) is str and value in spellings:  # a Choice is a str too
            changes[key] = spellings[value]
        elif isinstance(value, Record):
            changes[key] = respelled(value, spellings)
        elif isinstance(value, tuple) and value and isinstance(value[0], Record):
            changes[key] = tuple(respelled(row, spellings) for row in value)
    return record.model_copy(update=changes) if changes else record


def _parts(name: str) -> list[Any]:
    known = [example.name for example in list_examples()]
    if name not in known:
        raise InputError(
            tr("There is no example “{name}”. Use one of: {names}.", name=name, names=joined(known))
        )
    paths = sorted(resource_path("examples", name).glob("*.json"))
    return [json.loads(path.read_bytes()) for path in paths if path.name != _SUMMARY_FILE]


def _marked_names(value: Any) -> Iterator[str]:
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _marked_names(item)
    elif isinstance(value, str) and value.startswith(TRANSLATED):
        yield value.removeprefix(TRANSLATED)


def _add_part(groups: dict[str, dict[str, Any]], part: dict[str, dict[str, Any]]) -> None:
    for group_name, members in part.items():
        group = groups.setdefault(group_name, {})
        for key, value in members.items():
            group[key] = group.get(key, []) + value if isinstance(value, list) else value


def _with_names(value: Any, translated: bool) -> Any:
    if isinstance(value, dict):
        return {key: _with_names(item, translated) for key, item in value.items()}
    if isinstance(value, list):
        return [_with_names(item, translated) for item in value]
    if isinstance(value, str) and value.startswith(TRANSLATED):
        english = value.removeprefix(TRANSLATED)
        return translate(english) if translated else english
    return value
