"""The `.railcap` file: readable JSON with a format version."""

import json
from pathlib import Path
from typing import Any

import pydantic

from railcap_engine.files.safe_write import write_atomically
from railcap_engine.i18n import Label, tr
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project

SUFFIX = ".railcap"
FORMAT_NAME = "railcap"
FORMAT_VERSION = 1


def project_json(project: Project) -> bytes:
    content = project.model_dump(mode="json", exclude_none=True)
    document = {"format": FORMAT_NAME, "format_version": FORMAT_VERSION, **content}
    return json.dumps(document, ensure_ascii=False, indent=1).encode() + b"\n"


def save_project(project: Project, path: str | Path) -> None:
    write_atomically(Path(path), project_json(project))


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as failure:
        raise InputError(
            tr(
                "{file} could not be read: {cause}. Check its name and folder.",
                file=str(path),
                cause=failure.strerror,
            )
        ) from failure


def open_project(path: str | Path) -> Project:
    """Read a project file. Raises InputError if it is damaged or from a newer RailCap."""
    try:
        document = json.loads(read_bytes(Path(path)))
    except json.JSONDecodeError as failure:
        raise _damaged(path, tr("line {number}", number=failure.lineno)) from failure
    except (ValueError, RecursionError) as failure:
        raise _damaged(path, tr("line {number}", number=1)) from failure
    if not isinstance(document, dict) or document.pop("format", None) != FORMAT_NAME:
        raise _damaged(path, "format")
    version = document.pop("format_version", None)
    if type(version) is not int or version < 1:
        raise _damaged(path, "format_version")
    if version > FORMAT_VERSION:
        raise InputError(
            tr(
                "{file} was saved by a newer RailCap, in format {version}. "
                "Install the newer RailCap to open it.",
                file=str(path),
                version=version,
            )
        )
    return _validated(document, path)


def _validated(document: dict[str, Any], path: str | Path) -> Project:
    try:
        return Project.model_validate(document)
    except pydantic.ValidationError as failure:
        steps = failure.errors()[0]["loc"]
        place = " / ".join(str(step + 1 if isinstance(step, int) else step) for step in steps)
        raise _damaged(path, place) from failure


def _damaged(path: str | Path, place: Label) -> InputError:
    return InputError(
        tr(
            "{file} is damaged or is not a RailCap project ({place}). Open an earlier copy.",
            file=str(path),
            place=place,
        )
    )
