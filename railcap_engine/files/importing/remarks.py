"""What an import has to say, and the user's answers to its questions."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple, TypeAlias

from railcap_engine.files.importing.readers.worksheet import Spot
from railcap_engine.i18n import Label, joined

Answers: TypeAlias = Mapping[str, str]
"""The user's choices by key. A key holds for a layout, unless it begins with `ONCE`."""

ONCE = "once/"
SKIP = "skip"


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
    spot: Spot | None = None
    options: tuple[Option, ...] = field(default=(), compare=False)

    @property
    def label(self) -> Label:
        return joined((self.spot.label, self.message), ": ") if self.spot else self.message


@dataclass
class Dialogue:
    """Collects the remarks of one reading."""

    answers: Answers
    remarks: list[Remark] = field(default_factory=list)

    def note(self, message: Label, spot: Spot | None) -> None:
        self.remarks.append(Remark(Level.NOTE, message, spot))

    def warn(self, message: Label, spot: Spot | None) -> None:
        self.remarks.append(Remark(Level.WARNING, message, spot))

    def block(self, message: Label, spot: Spot | None, options: Iterable[Option] = ()) -> None:
        self.remarks.append(Remark(Level.BLOCKING, message, spot, tuple(options)))

    def ask(self, key: str, message: Label, spot: Spot, labels: Mapping[str, Label]) -> str | None:
        """The answer to a question, or None after putting it."""
        if (answer := self.answers.get(key)) in labels:
            return answer
        self.block(message, spot, (Option(label, {key: value}) for value, label in labels.items()))
        return None


def once_key(spot: Spot, topic: str) -> str:
    """The key of an answer about these very cells, which is not remembered for the layout."""
    return f"{ONCE}{spot.sheet.file}/{spot.sheet.name}/{spot.address}/{topic}"
