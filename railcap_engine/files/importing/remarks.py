"""What an import has to say, and the user's answers to its questions."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple, TypeAlias

from railcap_engine.files.importing.readers.worksheet import Location
from railcap_engine.i18n import Label, joined

Answers: TypeAlias = Mapping[str, str]
"""The user's choices by key. A key holds for a layout, unless it begins with `ONCE`."""

ONCE = "once/"
SKIP = "skip"
_MOST_NAMED = 8


class Level(IntEnum):
    BLOCKING = 0
    """Nothing is imported until this is answered or mended."""
    WARNING = 1
    NOTE = 2
    """Shown in the preview only."""


class Option(NamedTuple):
    label: Label
    answers: Answers


@dataclass(frozen=True)
class Remark:
    level: Level
    message: Label
    location: Location | None = None
    options: tuple[Option, ...] = field(default=(), compare=False)

    @property
    def label(self) -> Label:
        return joined((self.location.label, self.message), ": ") if self.location else self.message


@dataclass
class RemarkLog:
    """Collects the remarks of one reading."""

    answers: Answers
    remarks: list[Remark] = field(default_factory=list)

    def note(self, message: Label, location: Location | None) -> None:
        self.remarks.append(Remark(Level.NOTE, message, location))

    def warn(self, message: Label, location: Location | None) -> None:
        self.remarks.append(Remark(Level.WARNING, message, location))

    def block(
        self, message: Label, location: Location | None, options: Iterable[Option] = ()
    ) -> None:
        self.remarks.append(Remark(Level.BLOCKING, message, location, tuple(options)))

    def ask(
        self, key: str, message: Label, location: Location, labels: Mapping[str, Label]
    ) -> str | None:
        """The answer to a question, or None after putting it."""
        if (answer := self.answers.get(key)) in labels:
            return answer
        self.block(
            message, location, (Option(label, {key: value}) for value, label in labels.items())
        )
        return None


def some_of(names: Iterable[str]) -> Label:
    """The first few of a list that may be long."""
    listed = list(names)
    return joined([*listed[:_MOST_NAMED], *["…"][: len(listed) > _MOST_NAMED]])


def once_key(location: Location, topic: str) -> str:
    """The key of an answer about these very cells, which is not remembered for the layout."""
    return f"{ONCE}{location.sheet.file}/{location.sheet.name}/{location.address}/{topic}"
