"""The `.railcap` file: readable JSON with a format version."""

import json
import re
from collections import Counter
from pathlib import Path
from typing import Any

import pydantic

from railcap_engine.files.refusals import NOT_A_FILE, not_read
from railcap_engine.files.safe_write import write_atomically
from railcap_engine.i18n import Label, tr
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project
from railcap_engine.study.speed_table import with_owner_named
from railcap_engine.version import __version__

SUFFIX = ".railcap"
FORMAT_NAME = "railcap"
FORMAT_VERSION = 1


def project_json(project: Project) -> bytes:
    header = {"format": FORMAT_NAME, "format_version": FORMAT_VERSION, "saved_by": __version__}
    document = header | project.model_dump(exclude_none=True)
    # Half of a surrogate pair, which a paste can bring, is written as its JSON escape.
    return _laid_out(document).encode(errors="backslashreplace") + b"\n"


_on_one_line = json.JSONEncoder(ensure_ascii=False).encode


def _laid_out(value: Any, indent: str = "") -> str:
    """JSON with one setting, or one row of a table, to a line."""
    inner = indent + " "
    if value and isinstance(value, dict):
        lines = (f'{inner}"{key}": {_laid_out(item, inner)}' for key, item in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if value and isinstance(value, tuple):
        return "[\n" + ",\n".join(inner + _on_one_line(row) for row in value) + f"\n{indent}]"
    return _on_one_line(value)


def save_project(project: Project, path: str | Path) -> None:
    """Write a project file, keeping what it held as `NAME.railcap.bak`. Raises InputError."""
    write_atomically(Path(path), project_json(project), keep_previous=True)


def read_bytes(path: Path) -> bytes:
    """A file's content. Raises InputError with the cause and the cure."""
    try:
        if path.is_dir():  # Windows would call it a matter of permissions
            raise not_read(path, NOT_A_FILE)
        return path.read_bytes()
    except OSError as failure:
        raise not_read(path, failure) from failure


def open_project(path: str | Path) -> Project:
    """Read a project file. Raises InputError if it is damaged or from a newer RailCap."""
    return parse_project(read_bytes(Path(path)), path)


def parse_project(content: bytes, path: str | Path) -> Project:
    """The project in a file's content, whole or not at all. `path` is for the messages."""
    document = _document(content, path)
    if not isinstance(document, dict) or document.pop("format", None) != FORMAT_NAME:
        raise _damaged(path, "format")
    version, saved_by = document.pop("format_version", None), document.pop("saved_by", None)
    if type(version) is not int or version < 1:
        raise _damaged(path, "format_version")
    by_newer = _release(saved_by) > _release(__version__)
    if version > FORMAT_VERSION:
        raise _too_new(path, saved_by if by_newer else tr("format {number}", number=version))
    try:
        project = Project.model_validate(document)
    except pydantic.ValidationError as failure:
        if by_newer:  # it has a field or an option that this release does not know
            raise _too_new(path, saved_by) from failure
        steps = failure.errors()[0]["loc"]
        place = " / ".join(str(step + 1 if isinstance(step, int) else step) for step in steps)
        raise _damaged(path, place) from failure
    return _with_speed_table_owner(project)


def _with_speed_table_owner(project: Project) -> Project:
    """The first release's speed-by-mass rows name no locomotive: they are the train's."""
    stock = project.rolling_stock
    if any("locomotive" in row.model_fields_set for row in stock.speed_by_mass):
        return project
    named = with_owner_named(stock, stock.locomotive)
    return project if named is stock else project.model_copy(update={"rolling_stock": named})


def _document(content: bytes, path: str | Path) -> Any:
    def members(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):  # json would keep the last and lose the other silently
            raise _damaged(path, Counter(key for key, _ in pairs).most_common(1)[0][0])
        return found

    try:
        return json.loads(content, object_pairs_hook=members)
    except json.JSONDecodeError as failure:
        line = failure.lineno
    except UnicodeDecodeError as failure:
        line = content.count(b"\n", 0, failure.start) + 1
    except (ValueError, RecursionError):
        line = 1
    raise _damaged(path, tr("line {number}", number=line))


def _release(version: object) -> tuple[int, ...]:
    found = re.match(r"(\d{1,6})\.(\d{1,6})\.(\d{1,6})", version if type(version) is str else "")
    return tuple(map(int, found.groups())) if found else ()


def _too_new(path: str | Path, version: Label) -> InputError:
    return InputError(
        tr(
            "{file} was saved by a newer RailCap ({version}), and this is {own}. "
            "Install the newer RailCap to open it.",
            file=str(path),
            version=version,
            own=__version__,
        )
    )


def _damaged(path: str | Path, place: Label) -> InputError:
    return InputError(
        tr(
            "{file} is damaged or is not a RailCap project ({place}). Open an earlier copy.",
            file=str(path),
            place=place,
        )
    )
