"""What a kind of measure declares about itself. The kinds themselves are in `kinds`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

from railcap_engine.caching import FrozenDict
from railcap_engine.i18n import Label, Text
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Change, Measure

Options = Sequence[tuple[Label, str]]
"""The entries of a drop-down list: what each shows, and what is stored for it."""


class NotApplicable(Exception):
    """A measure or a typed change cannot be applied. `field` is the column at fault."""

    def __init__(self, message: Label, field: str | None = None) -> None:
        super().__init__(message)
        self.message, self.field = message, field


class Site(Enum):
    """Where a measure stands. Its place columns, their editor, their wording and the
    no-building stretches that can bar it all follow from this.
    """

    NOWHERE = auto()
    """It concerns the trains or the whole project."""
    POINT = auto()
    """One point of a section, given by the `position` column."""
    STRETCH = auto()
    """All sections between two stations; with none named, the whole line."""
    EACH_SECTION = auto()
    """A row for each section, entered in one table and listed as one measure."""
    STATIONS = auto()
    """A row for each station, listed as one measure; with none named, every station."""

    @property
    def columns(self) -> tuple[str, ...]:
        if self is Site.NOWHERE:
            return ()
        return ("station",) if self is Site.STATIONS else ("from_station", "to_station")


class Timing(Enum):
    """When a measure takes effect. Measures apply in their table's order, except as follows."""

    IN_ORDER = auto()
    RECALCULATES_TIMES = auto()
    """The train is run after all other measures, when its mass and the stations are final."""
    SETS_TIMES = auto()
    """If it is listed after a recalculation, it is applied again on top of that."""


class GainCheck(Enum):
    """When a scenario is warned that the measure adds no freight pair."""

    NEVER = auto()
    ALWAYS = auto()
    WHEN_ALONE = auto()
    """Only if it is the scenario's one measure."""


@dataclass(frozen=True, kw_only=True)
class KindOfMeasure:
    """Every trait of one kind. Only `apply` and `hint` have no default."""

    apply: Callable[[Project, Measure], Project]
    """Returns the changed project, or raises NotApplicable."""
    hint: Text
    """Shown in the dialog, under the kind's name."""
    site: Site = Site.NOWHERE
    values: tuple[str, ...] = ()
    """The columns of `Measure` that it reads besides its site's, in the dialog's order."""
    required: tuple[tuple[str, ...], ...] = ()
    """Of each group of these columns, at least one must be filled."""
    options: Mapping[str, Callable[[Project], Options]] = field(default_factory=FrozenDict)
    """The columns that are picked from a list, and what gives each list."""
    starts_at_limiting_section: bool = False
    """The dialog first offers the limiting section, or its two stations, and not the whole line."""
    changes_train: bool = False
    """It sets the freight trains' masses, so the dialog offers the calculated mass standard."""
    is_earthworks: bool = False
    """A no-building stretch that names no kind bars it."""
    timing: Timing = Timing.IN_ORDER
    gain_check: GainCheck = GainCheck.NEVER
    rests_on: tuple[str, ...] = ()
    """Groups of the project, besides the line and its trains, whose data enter its figures."""
    wording: Callable[[Measure], Label] | None = None
    """Replaces the usual wording, which is the kind's name, its site and its values."""
    with_typed_value: Callable[[Measure, Change], Measure | None] | None = None
    """The measure with a value that was typed on a page, if that value is one that it sets."""

    @cached_property
    def columns(self) -> tuple[str, ...]:
        return (*self.site.columns, *self.values)

    @cached_property
    def required_columns(self) -> tuple[tuple[str, ...], ...]:
        needs_section = self.site in (Site.POINT, Site.EACH_SECTION)
        return (("from_station",), *self.required) if needs_section else self.required
