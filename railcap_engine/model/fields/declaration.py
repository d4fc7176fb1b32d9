"""A field is declared once. Grids, validation, import, export and `--set` all read this."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from functools import cache
from types import NoneType
from typing import Any, Self, TypeAlias, get_args

import annotated_types
import pydantic

from railcap_engine.caching import FrozenDict
from railcap_engine.i18n import Label, Text, joined, tr

Value: TypeAlias = float | int | bool | str | None

AUTO = tr("auto")


class Choice(StrEnum):
    """One of a few options: the stored word, its label, and other words that it goes by."""

    label: Label
    aliases: tuple[str, ...]

    def __new__(cls, value: str, label: Label = "", *aliases: str) -> Self:
        member = str.__new__(cls, value)
        member._value_ = value
        member.label = label or value
        member.aliases = aliases
        return member


class Split(Enum):
    """What becomes of a section's field when a new loop splits the section in two."""

    BY_SHARE = auto()
    """An amount, such as a length or a time, is shared between the halves."""
    BOTH_HALVES = auto()
    FIRST_HALF = auto()
    """The half at the section's first station keeps it. The other has the default."""
    SECOND_HALF = auto()
    CLEARED = auto()
    """Both halves have the default."""
    START_STATION = auto()
    """The first half keeps it. The second starts at the loop."""
    END_STATION = auto()
    WITH_BLOCK_POST = auto()
    """The half in which the block post stands keeps it; neither, if the loop replaces the post."""
    BLOCK_POST_POSITION = auto()
    """Worked out anew in the half in which the post stands, so that the post does not move."""


@dataclass(frozen=True)
class About(annotated_types.GroupedMetadata):
    """What there is to know about a setting or a column; goes in its `Annotated` type."""

    label: Text
    unit: Label | None = None
    symbol: Label = ""
    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None
    clock: bool = False
    """Minutes from midnight, typed and shown as HH:MM."""
    hint: Text | None = None
    """What it means, and what an empty cell means."""
    fallback: str | Text = ""
    """What stands in an empty cell, in grey: a setting's key, or a word such as "auto"."""
    aliases: tuple[str, ...] = ()
    """Headings that it goes by, besides its label in the three languages."""
    key: bool = False
    """A table is recognised by the headings of its key columns."""
    names: str = ""
    """The kind of thing that this column names, such as "station"."""
    refers_to: str = ""
    """The kind of thing whose name this holds; a rename follows."""
    at_new_loop: Split | None = None
    """Every field of a section must declare this."""

    def __iter__(self) -> Iterator[object]:
        if self.above is not None:
            yield annotated_types.Gt(self.above)
        if self.at_least is not None:
            yield annotated_types.Ge(self.at_least)
        if self.below is not None:
            yield annotated_types.Lt(self.below)
        if self.at_most is not None:
            yield annotated_types.Le(self.at_most)


@dataclass(frozen=True)
class AboutTable:
    """Marks a group's tuple of records as a table."""

    title: Text
    aliases: tuple[str, ...] = ()


class Record(pydantic.BaseModel):
    """A row of a table, or a group of settings and tables. Every field has a default."""

    model_config = pydantic.ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True
    )

    rejected: tuple[tuple[str, str], ...] = pydantic.Field(
        default=(), exclude_if=lambda pairs: not pairs
    )
    """(field, text) for what was entered but is no valid value. The good value stays."""

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        settled = tuple(pair for pair in self.rejected if pair[0] not in changes)
        checked = type(self)(**changes)
        update = {name: getattr(checked, name) for name in changes}
        return self.model_copy(update={"rejected": settled, **update})

    @property
    def is_blank(self) -> bool:
        """Nothing was entered here. Calculations pass over a blank row."""
        return self.__dict__ == _blank(type(self)).__dict__


@cache
def _blank(record_type: type[Record]) -> Record:
    return record_type()


class Kind(Enum):
    NUMBER = auto()
    WHOLE = auto()
    CLOCK = auto()
    YES_NO = auto()
    CHOICE = auto()
    TEXT = auto()


@dataclass(frozen=True)
class Field:
    """A declared setting or column, with what its Python type says about it."""

    name: str
    about: About
    kind: Kind
    default: Value
    choices: tuple[Choice, ...] = ()

    @property
    def heading(self) -> Text:
        """The label with its unit: "Length, km"."""
        about = self.about
        return joined((about.label, about.unit)) if about.unit else about.label


_KINDS = {float: Kind.NUMBER, int: Kind.WHOLE, bool: Kind.YES_NO, str: Kind.TEXT}


@cache
def fields_of(record_type: type[Record]) -> Mapping[str, Field]:
    """The declared fields of a record, in order. A group's tables are not among them."""
    fields = {}
    for name, info in record_type.model_fields.items():
        about = next((item for item in info.metadata if isinstance(item, About)), None)
        if about is None:
            continue
        options: Any = get_args(info.annotation) or (info.annotation,)
        value_type = next(option for option in options if option is not NoneType)
        if issubclass(value_type, Choice):
            fields[name] = Field(name, about, Kind.CHOICE, info.default, tuple(value_type))
        else:
            kind = Kind.CLOCK if about.clock else _KINDS[value_type]
            fields[name] = Field(name, about, kind, info.default)
    return FrozenDict(fields)
