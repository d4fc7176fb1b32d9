"""What is wrong or doubtful, and where."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum

from railcap_engine.i18n import Label, Text, joined, tr
from railcap_engine.model.fields.declaration import Field, Record, fields_of
from railcap_engine.model.fields.values import BadValue, parse_value, value_label
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings, tables


@dataclass(frozen=True, slots=True)
class Place:
    """A setting or a table by its key; in a table, perhaps a row (from 0) and a field."""

    key: str
    row: int | None = None
    field: str | None = None

    @property
    def label(self) -> Label:
        if self.key in settings():
            return settings()[self.key].field.heading
        table = tables()[self.key]
        parts: list[Label] = [table.about.title]
        if self.row is not None:
            parts.append(tr("row {number}", number=self.row + 1))
        if self.field is not None:
            parts.append(tr("“{heading}”", heading=table.fields[self.field].heading))
        return joined(parts)


class Severity(IntEnum):
    ERROR = 0
    """A result is withheld, or rests on something else than was entered."""
    WARNING = 1
    """The result stands, but someone should look."""


@dataclass(frozen=True, slots=True)
class Problem:
    """`message` gives the cause and the cure."""

    severity: Severity
    message: Label
    place: Place | None = None

    @property
    def label(self) -> Label:
        return joined((self.place.label, self.message), ": ") if self.place else self.message

    def __str__(self) -> str:
        return str(self.label)


class InputError(Exception):
    """Input that cannot be used. `str()` names the place, the cause and the cure."""

    def __init__(self, *messages: Label) -> None:
        super().__init__(*messages)
        self.messages = messages

    def __str__(self) -> str:
        return "\n".join(map(str, self.messages))


def error(message: Label, place: Place | None = None) -> Problem:
    return Problem(Severity.ERROR, message, place)


def warning(message: Label, place: Place | None = None) -> Problem:
    return Problem(Severity.WARNING, message, place)


def missing(place: Place) -> Problem:
    return error(tr("The value is missing. Fill it in."), place)


def errors_among(problems: Iterable[Problem]) -> list[Problem]:
    return [problem for problem in problems if problem.severity is Severity.ERROR]


def as_warnings(problems: Iterable[Problem]) -> list[Problem]:
    """For a result that stands in spite of them."""
    return [warning(problem.message, problem.place) for problem in problems]


def rejection_reason(record: Record, field: Field, text: str) -> Text:
    """Why an entry was not taken, and which value is used meanwhile."""
    reason = tr("“{text}” was not taken. Type the value again.", text=text)
    try:
        parse_value(field, text)
    except BadValue as bad:
        reason = bad.reason
    kept = value_label(field, getattr(record, field.name))
    return joined((reason, tr("Until then {value} is used.", value=kept)), " ") if kept else reason


def rejected_entries(project: Project) -> Iterator[Problem]:
    """An error for every entry that is not a valid value."""
    for setting in settings().values():
        owner = setting.owner(project)
        if owner.rejected and (text := dict(owner.rejected).get(setting.key)) is not None:
            yield error(rejection_reason(owner, setting.field, text), Place(setting.key))
    for table in tables().values():
        for index, row in enumerate(table.rows(project)):
            for name, text in row.rejected:
                if field := fields_of(type(row)).get(name):
                    yield error(rejection_reason(row, field, text), Place(table.key, index, name))
