"""What the readers of other programs' files share."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pydantic

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.edits import with_rows
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Caveat, Project


class DocumentPart(pydantic.BaseModel):
    """A part of a foreign file. Keys that we do not use are passed over."""

    model_config = pydantic.ConfigDict(
        allow_inf_nan=False, defer_build=True, coerce_numbers_to_str=True
    )


def refusal(path: Path, *parts: Label) -> InputError:
    return InputError(joined((path.name, *parts), ": "))


def load_document(
    path: Path, parse: Callable[[str], Any], fault: type[Exception]
) -> dict[str, Any]:
    """The file's top-level mapping, or an empty one if it holds something else."""
    try:
        document = parse(path.read_text(encoding="utf-8-sig"))
    except OSError:
        raise refusal(path, tr("The file cannot be opened. Check its name and place.")) from None
    except (fault, ValueError, RecursionError) as failure:
        mark = getattr(failure, "problem_mark", None)
        line = mark.line + 1 if mark else getattr(failure, "lineno", 1)
        message = tr("The text is broken at line {line}. Mend it, and save it as UTF-8.", line=line)
        raise refusal(path, message) from None
    return document if isinstance(document, dict) else {}


@contextmanager
def checking(path: Path, *where: Label) -> Iterator[None]:
    """Turns a value that a model does not take into an InputError that names its key."""
    try:
        yield
    except pydantic.ValidationError as failure:
        first = failure.errors()[0]
        keys = [str(key + 1) if isinstance(key, int) else key for key in first["loc"]]
        if first["type"] == "missing":
            message = tr("The value is missing. Fill it in.")
        else:
            value = first["input"]
            shown = "…" if isinstance(value, list | dict) else str(value)[:40]
            message = tr("“{text}” does not fit here. Check the value and its unit.", text=shown)
        raise refusal(path, joined((*where, *keys), " → "), message) from None


def check_rising(path: Path, key: str, positions: Sequence[float]) -> None:
    for number in range(1, len(positions)):
        if positions[number] <= positions[number - 1]:
            message = tr("This position is not past the one before. Put the rows in order.")
            raise refusal(path, f"{key} → {number + 1}", message)


def with_caveats(project: Project, keys: Sequence[str], notes: Sequence[Label] = ()) -> Project:
    """Drops what was said of tables that a file has replaced, and says `notes` of the first."""
    kept = [caveat for caveat in project.description.caveats if caveat.subject not in keys]
    added = [Caveat(subject=keys[0], text=str(note)) for note in notes]
    return with_rows(project, "caveats", [*kept, *added])
