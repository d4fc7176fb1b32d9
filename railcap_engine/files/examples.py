"""The bundled examples.

An example is a folder of JSON parts, one a subject, that together make a project. A string that
begins with "_:" is a name that the window shows in the user's language.
"""

import json
from dataclasses import dataclass
from typing import Any

from railcap_engine.i18n import Text, joined, tr, translate
from railcap_engine.model.edits import with_listed_stations
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project
from railcap_engine.resources import resource_path

PREFIX = "example:"
TRANSLATED = "_:"
_SUMMARY_FILE = "example.json"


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
    known = [example.name for example in list_examples()]
    if name not in known:
        raise InputError(
            tr("There is no example “{name}”. Use one of: {names}.", name=name, names=joined(known))
        )
    groups: dict[str, dict[str, Any]] = {}
    for path in sorted(resource_path("examples", name).glob("*.json")):
        if path.name != _SUMMARY_FILE:
            _add_part(groups, _with_names(json.loads(path.read_bytes()), translated))
    return with_listed_stations(Project.model_validate(groups))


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
