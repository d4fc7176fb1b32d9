"""The defaults that the headline figures rest on, found from their workings, and their weights."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from railcap_engine.expressions import TOLERANCE, evaluate
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.problems import Place
from railcap_engine.model.station import Facility
from railcap_engine.working import DEFAULT, Figure, walk

STEP_PERCENT = 10
TOP_SPEED = "train_speed_kmh"
"""It is in a run's working only where no other limit is lower, so there it binds."""
_CONSTANTS = frozenset({"gravity_ms2"})  # a setting, but nothing that a planner could find out


@dataclass(frozen=True)
class Assumption:
    figure: Figure
    weight_percent: float | None
    """The most that a headline figure changes, before any rounding, when this one is moved by
    STEP_PERCENT. None for a zero, and for what enters only a simulated figure with no formula."""
    moves: Figure
    """The headline figure that changes most."""
    binds: bool = False
    """It is itself the limit, as an assumed track length that sets the mass standard is."""

    @property
    def place(self) -> Place | None:
        return self.figure.place

    @property
    def key(self) -> str:
        """The key of the setting, or of the table's column, that would replace it."""
        if self.place:
            return self.place.field or self.place.key
        columns = fields_of(Facility).items()
        return next((key for key, field in columns if field.about.label == self.figure.name), "")

    @property
    def value(self) -> float:
        return self.figure.value


def assumptions_behind(
    headlines: Sequence[Figure], binding: Collection[Figure] = ()
) -> tuple[Assumption, ...]:
    """Those that bind come first, then the weightiest. `binding` are figures that set a limit."""
    steps = list(walk(headlines))
    # One setting may be read more than once, and all its readings move together.
    readings: dict[tuple[object, float], list[Figure]] = {}
    for figure in steps:
        if figure.source == DEFAULT and not (figure.place and figure.place.key in _CONSTANTS):
            readings.setdefault((figure.place or figure.name, figure.value), []).append(figure)
    users: dict[Figure, list[Figure]] = {}
    for figure in steps:
        for source in figure.inputs.values():
            users.setdefault(source, []).append(figure)
    unrounded = _recalculated(steps, {}, {})
    found = []
    for same in readings.values():
        resting = _resting_on(same, users)
        affected = [figure for figure in steps if figure in resting]
        own = [figure for figure in headlines if figure in resting or figure in same]
        weight, moves = _weight(same, affected, own, unrounded)
        is_unknown = not same[0].value or any(not figure.formula for figure in affected)
        binds = any(one in binding or one.place == Place(TOP_SPEED) for one in same)
        found.append(Assumption(same[0], weight or (None if is_unknown else 0), moves, binds))
    return tuple(sorted(found, key=lambda one: (not one.binds, -(one.weight_percent or 0))))


def _resting_on(figures: Sequence[Figure], users: Mapping[Figure, list[Figure]]) -> set[Figure]:
    resting, waiting = set(), list(figures)
    while waiting:
        for user in users.get(waiting.pop(), ()):
            if user not in resting:
                resting.add(user)
                waiting.append(user)
    return resting


def _weight(
    same: Sequence[Figure],
    affected: Sequence[Figure],
    headlines: Sequence[Figure],
    unrounded: Mapping[Figure, float],
) -> tuple[float, Figure]:
    weight, moves = 0.0, headlines[0]
    for factor in (1 - STEP_PERCENT / 100, 1 + STEP_PERCENT / 100):
        values = _recalculated(affected, unrounded, {one: one.value * factor for one in same})
        for headline in headlines:
            if abs(before := unrounded[headline]) > TOLERANCE:
                # Rounded, so that floating point does not order equal weights.
                change = round(100 * abs(values[headline] / before - 1), 6)
                if change > weight:
                    weight, moves = change, headline
    return weight, moves


def _recalculated(
    steps: Sequence[Figure], known: Mapping[Figure, float], moved: Mapping[Figure, float]
) -> dict[Figure, float]:
    """Each step's value with no rounding, which would turn a weight into a matter of luck."""
    values = {**known, **moved}
    for figure in steps:
        values[figure] = figure.value
        if figure.formula:
            inputs = {name: values[source] for name, source in figure.inputs.items()}
            try:
                values[figure] = evaluate(_without_rounding(figure.formula), inputs)
            except (ArithmeticError, ValueError):
                continue  # moved out of the formula's range, so the figure stays as it is
    return values


@lru_cache(maxsize=1024)
def _without_rounding(formula: str) -> str:
    return re.sub(r"\b(floor|ceil)\(", "(", formula)
