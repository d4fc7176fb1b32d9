"""The period of a single-track section: both running times and the cost of each end."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from typing import NamedTuple

from railcap_engine.expressions import compiled
from railcap_engine.i18n import tr
from railcap_engine.line.conditions import SectionConditions, StationConditions
from railcap_engine.model.fields.units import MIN
from railcap_engine.model.line import Direction, Scheme
from railcap_engine.working import (
    KHUSENOV_ANGREN_POP,
    KHUSENOV_NON_STOP,
    TEXTBOOK,
    Figure,
    calculated,
)


class End(IntEnum):
    RUN_ON = auto()
    """The entering train passes; the leaving one stops."""
    RUN_OFF = auto()
    """The leaving train passes; the entering one starts from rest."""
    TERMINAL = auto()
    NON_STOP = auto()

    @property
    def entering_starts(self) -> bool:
        return self in (End.RUN_OFF, End.TERMINAL)

    @property
    def leaving_stops(self) -> bool:
        return self in (End.RUN_ON, End.TERMINAL)


class Ends(NamedTuple):
    """How trains cross at the section's first station and at its last."""

    start: End
    end: End


FIXED_SCHEMES = (Scheme.I, Scheme.II, Scheme.III, Scheme.IV)

_END_NAMES = {
    End.RUN_ON: tr("the entering train passes"),
    End.RUN_OFF: tr("the entering train starts from rest"),
    End.TERMINAL: tr("both trains stop"),
    End.NON_STOP: tr("neither train stops"),
}
_END_FORMULAS = {
    End.RUN_ON: "arrival + decel",
    End.RUN_OFF: "crossing + accel",
    End.TERMINAL: "crossing + accel + decel",
    End.NON_STOP: "loss / 2",
}
_PERIOD = tr("Graph period")
_END_SOURCES = {End.TERMINAL: TEXTBOOK, End.NON_STOP: KHUSENOV_NON_STOP}


@dataclass(frozen=True)
class Crossings:
    """The ways that trains can cross on one section, and what each costs."""

    conditions: SectionConditions
    non_stop_loss: Figure

    def ends_of(self, scheme: Scheme) -> Ends:
        """The ends of scheme I, II, III or IV, with non-stop stations taking precedence."""
        if scheme is Scheme.I:
            return self.allowed(Ends(End.RUN_ON, End.RUN_ON))
        if scheme is Scheme.II:
            return self.allowed(Ends(End.RUN_OFF, End.RUN_OFF))
        passing = Direction.EVEN if scheme is Scheme.III else Direction.ODD
        if passing is self.conditions.forward:
            return self.allowed(Ends(End.RUN_ON, End.RUN_OFF))
        return self.allowed(Ends(End.RUN_OFF, End.RUN_ON))

    def allowed(self, ends: Ends) -> Ends:
        return Ends(
            End.NON_STOP if self.conditions.start.station.non_stop else ends.start,
            End.NON_STOP if self.conditions.end.station.non_stop else ends.end,
        )

    def cheapest_scheme(self) -> Scheme:
        costs = self.costs_min([self.ends_of(scheme) for scheme in FIXED_SCHEMES])
        return FIXED_SCHEMES[costs.index(min(costs))]

    def scheme_of(self, ends: Ends) -> Scheme | None:
        """The one fixed scheme that has these ends, if there is just one."""
        matching = [scheme for scheme in FIXED_SCHEMES if self.ends_of(scheme) == ends]
        return matching[0] if len(matching) == 1 else None

    def ends_min(self, ends: Ends) -> float:
        forward = self.conditions.forward
        return self._end_min(ends.start, forward) + self._end_min(ends.end, forward.opposite)

    def costs_min(self, options: Sequence[Ends]) -> list[float]:
        """`ends_min` of each option. An end that several share is worked out once."""
        forward = self.conditions.forward
        backward = forward.opposite
        starts = {end: self._end_min(end, forward) for end in {ends.start for ends in options}}
        finishes = {end: self._end_min(end, backward) for end in {ends.end for ends in options}}
        return [starts[start] + finishes[end] for start, end in options]

    @property
    def running_min(self) -> float:
        """The period less the cost of its ends."""
        return sum(time.value for time in self.conditions.running.values())

    def gap_min(self, end: End, entering: Direction) -> float:
        """From one train's leaving the section until the opposing one enters it."""
        terms = self._terms(end, entering)
        additions = sum(terms[name].value for name in ("accel", "decel") if name in terms)
        return self._end_min(end, entering) - additions

    def end_figures(self, ends: Ends) -> tuple[Figure, Figure]:
        forward = self.conditions.forward
        return (
            self._end_figure(ends.start, forward, "τ_1"),
            self._end_figure(ends.end, forward.opposite, "τ_2"),
        )

    def period(self, ends: Ends) -> Figure:
        """T = t_even + t_odd + the cost of each end. The section must be timed."""
        running = self.conditions.running
        start, end = self.end_figures(ends)
        inputs = {
            "even": running[Direction.EVEN],
            "odd": running[Direction.ODD],
            "start": start,
            "end": end,
        }
        return calculated(
            _PERIOD,
            tr("T"),
            MIN,
            "even + odd + start + end",
            inputs,
            KHUSENOV_ANGREN_POP,
        )

    def _terms(self, end: End, entering: Direction) -> dict[str, Figure]:
        station: StationConditions = self.conditions.entry(entering)
        accel = self.conditions.accel[entering]
        decel = self.conditions.decel[entering.opposite]
        if end is End.RUN_ON:
            return {"arrival": station.arrival_interval, "decel": decel}
        if end is End.RUN_OFF:
            return {"crossing": station.crossing_interval, "accel": accel}
        if end is End.TERMINAL:
            return {"crossing": station.crossing_interval, "accel": accel, "decel": decel}
        return {"loss": self.non_stop_loss}

    def _end_min(self, end: End, entering: Direction) -> float:
        return compiled(_END_FORMULAS[end], "value")(self._terms(end, entering))

    def _end_figure(self, end: End, entering: Direction, symbol: str) -> Figure:
        terms = self._terms(end, entering)
        station = self.conditions.entry(entering).station.name
        return calculated(
            tr("Crossing at {station}: {how}", station=station, how=_END_NAMES[end]),
            symbol,
            MIN,
            _END_FORMULAS[end],
            terms,
            _END_SOURCES.get(end, KHUSENOV_ANGREN_POP),
        )
