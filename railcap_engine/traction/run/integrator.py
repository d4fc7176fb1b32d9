"""The equation of motion, stepped over distance: braking backwards, then full effort forwards.

The variable is the energy E = v²/2, for which dE/ds is the acceleration. It is straight under a
constant force, and has no singularity at rest. Units here are metres and seconds.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf, sqrt
from typing import NamedTuple, TypeAlias

from railcap_engine.traction.formulas import KMH_PER_MS
from railcap_engine.traction.run.force_tables import TABLE_STEP_KMH

Table: TypeAlias = Sequence[float]
"""An acceleration on level track, by speed in steps of TABLE_STEP_KMH."""

STEP_M = 50.0
_SPEED_STEP_PER_M = 0.01  # a step of 50 m changes the speed by 0.5 m/s at most
_TIME_STEP_PER_M = 0.1  # and lasts about 5 s at most
_NEAR_REST_MS = 2.0
_ROWS_PER_MS = KMH_PER_MS / TABLE_STEP_KMH
_CRAWL = (0.5 / KMH_PER_MS) ** 2 / 2
_NO_GAIN_MS2 = 1e-4
_TOUCHING = 1e-9
_RUNAWAY_MS = 10 / KMH_PER_MS
"""A short descent that the brakes cannot hold is entered slower, by this much at most."""


Piece: TypeAlias = tuple[float, float, float, float, float, float, Table]
"""A stretch over which the highest allowed energy and the grade's drag are both straight.

It holds the start and the end, the ceiling at each, the drag at each, and the table of full
effort. A plain tuple, since making these is a good part of a run.
"""


@dataclass
class Stall(Exception):
    position_m: float


@dataclass
class Runaway(Exception):
    position_m: float


class Trace(NamedTuple):
    positions_m: list[float]
    energies: list[float]
    at_full_effort: list[bool]
    """For each step; otherwise it follows the ceiling."""


def look_up(table: Table, energy: float) -> float:
    row = sqrt(2 * energy) * _ROWS_PER_MS
    low = int(row)
    return table[low] + (table[low + 1] - table[low]) * (row - low)


def _advance(
    table: Table, energy: float, push: float, push_per_m: float, room_m: float, step_m: float
) -> tuple[float, float]:
    """One step under the table's acceleration plus a push that is straight: its length and E.

    It is the trapezoid rule, solved with the table's slope over a trial step. That is of second
    order, and unlike an explicit rule it settles on a balancing speed however steep the table is.
    """
    speed = sqrt(2 * energy)
    row = speed * _ROWS_PER_MS
    low = int(row)
    level = table[low] + (table[low + 1] - table[low]) * (row - low)
    rate = level + push
    gain = step_m * _SPEED_STEP_PER_M
    if speed < _NEAR_REST_MS:  # an error in the speed costs most time here
        gain *= 0.1 + 0.9 * speed / _NEAR_REST_MS
    length = step_m * _TIME_STEP_PER_M * (speed + gain)
    if length > step_m:
        length = step_m
    if length > room_m:
        length = room_m
    most = gain * (speed + gain / 2)
    if abs(rate) * length > most:
        length = most / abs(rate)
    change = (rate + push_per_m * length / 2) * length
    if -_TOUCHING < change < _TOUCHING or energy + change <= 0:
        return length, energy + change
    row = sqrt(2 * (energy + change)) * _ROWS_PER_MS
    low = int(row)
    stiffness = (level - table[low] - (table[low + 1] - table[low]) * (row - low)) * length / change
    if stiffness < 0:
        return length, energy + change * (1 - max(stiffness, -1) / 2)
    return length, energy + change / (1 + stiffness / 2 if stiffness < 2 else stiffness)


def brake_backwards(
    cells: Sequence[Piece],
    slowing: Table,
    feels_grade: bool,
    stops_m: frozenset[float],
    step_m: float,
) -> list[Piece]:
    """The cells' flat ceilings, lowered by the braking curves to every stop and lower limit.

    Raises Runaway.
    """
    pieces: list[Piece] = []
    energy, unheld, last_limit, holding = inf, 0.0, -1.0, inf
    for cell in reversed(cells):
        start_m, end_m, limit, _, drag_in, drag_out, _ = cell
        if limit != last_limit:
            if limit < _CRAWL:
                raise Runaway(start_m)
            energy, last_limit = min(energy, limit), limit
            holding = look_up(slowing, limit) if feels_grade else inf
        if end_m in stops_m:
            energy = 0.0
        is_held = holding + drag_in >= 0 and holding + drag_out >= 0
        if unheld or not is_held:
            unheld = max(unheld - (holding + (drag_in + drag_out) / 2) * (end_m - start_m), 0)
            if sqrt(2 * (limit + unheld)) - sqrt(2 * limit) > _RUNAWAY_MS:
                raise Runaway(start_m)
        if is_held and energy == limit:
            pieces.append(cell)
        else:
            energy = _brake_over(cell, energy, slowing, feels_grade, holding, step_m, pieces)
    pieces.reverse()
    return pieces


def _brake_over(
    cell: Piece,
    energy: float,
    slowing: Table,
    feels_grade: bool,
    holding: float,
    step_m: float,
    pieces: list[Piece],
) -> float:
    """Adds a cell's pieces, from this energy at its end. Returns the energy at its start."""
    start_m, at_m, limit, _, drag_in, drag_out, pulling = cell
    drag_per_m = (drag_out - drag_in) / (at_m - start_m)
    while at_m > start_m:
        room_m = at_m - start_m
        drag = drag_in + drag_per_m * room_m
        if energy >= limit and holding + min(drag_in, drag) >= 0:
            pieces.append((start_m, at_m, limit, limit, drag_in, drag, pulling))
            break
        push, push_per_m = (drag, -drag_per_m) if feels_grade else (0.0, 0.0)
        length, before = _advance(slowing, energy, push, push_per_m, room_m, step_m)
        if before > limit:
            if energy < limit - _TOUCHING:
                length *= (limit - energy) / (before - energy)
            before = limit
        elif before < _CRAWL and before - energy <= _NO_GAIN_MS2 * length:
            raise Runaway(start_m)
        from_m = at_m - length if length < room_m else start_m
        if from_m < at_m:
            pieces.append((from_m, at_m, before, energy, drag - drag_per_m * length, drag, pulling))
        at_m, energy = from_m, before
    return energy


def ease_off(cells: Sequence[Piece], design: float, step_m: float) -> list[Piece]:
    """The cells with their ceilings lowered to the design speed's energy.

    Before a climb that is too steep for that speed they stay as high as its run-up needs.
    """
    eased: list[Piece] = []
    needed = design
    for start_m, at_m, limit, _, drag_in, drag, pulling in reversed(cells):
        least, drag_per_m = min(design, limit), (drag - drag_in) / (at_m - start_m)
        needed = min(max(needed, least), limit)
        while at_m > start_m:
            level, room_m = look_up(pulling, needed), at_m - start_m
            is_held = needed == least and level >= max(drag_in, drag)
            is_at_limit = needed == limit and level <= min(drag_in, drag)
            length = room_m if is_held or is_at_limit else min(step_m, room_m)
            from_m = at_m - length if length < room_m else start_m
            drag_before = drag - drag_per_m * length
            before = min(max(needed - (level - (drag + drag_before) / 2) * length, least), limit)
            ceiling = max(before, needed)
            eased.append((from_m, at_m, ceiling, ceiling, drag_before, drag, pulling))
            at_m, drag, needed = from_m, drag_before, before
    eased.reverse()
    return eased


def drive_forwards(
    pieces: Sequence[Piece], energy: float, breakaway_ms2: float, step_m: float
) -> Trace:
    """Full effort from this energy, wherever the train is below the ceiling. Raises Stall."""
    energy = min(energy, pieces[0][2])
    trace = positions, energies, efforts = Trace([pieces[0][0]], [energy], [])
    known_table, known_energy, level = None, -1.0, 0.0
    for piece in pieces:
        start_m, end_m, ceiling_in, ceiling_out, drag_in, drag_out, pulling = piece
        if energy == 0 and pulling[0] - breakaway_ms2 <= drag_in:
            raise Stall(start_m)
        if energy == ceiling_in >= ceiling_out:
            # Most pieces are simply followed. Slowing on one only takes less effort than holding.
            if pulling is not known_table or energy != known_energy:
                known_table, known_energy, level = pulling, energy, look_up(pulling, energy)
            if level >= drag_in and level >= drag_out:
                positions.append(end_m)
                energies.append(energy := ceiling_out)
                efforts.append(False)
                continue
        energy = _drive_over(piece, energy, step_m, trace)
    return trace


def _drive_over(piece: Piece, energy: float, step_m: float, trace: Trace) -> float:
    """Adds a piece's points, from this energy at its start. Returns the energy at its end."""
    at_m, end_m, ceiling, ceiling_out, drag, drag_out, pulling = piece
    positions, energies, efforts = trace
    rise, drag_per_m = (ceiling_out - ceiling) / (end_m - at_m), (drag_out - drag) / (end_m - at_m)
    is_pulling = True
    while at_m < end_m:
        room_m, is_touching = end_m - at_m, energy >= ceiling - _TOUCHING
        # Following ends where the effort runs out, so the next step always pulls.
        spare = look_up(pulling, energy) - drag - rise if is_touching and is_pulling else -1.0
        is_pulling = spare < 0
        if is_pulling:
            length, after = _advance(pulling, energy, -drag, -drag_per_m, room_m, step_m)
            if after > ceiling + rise * length:
                if not is_touching:
                    length *= (ceiling - energy) / (after - energy - rise * length)
                after = ceiling + rise * length
            elif after < _CRAWL and after - energy <= _NO_GAIN_MS2 * length:
                raise Stall(at_m + length)
        else:
            spare_out = look_up(pulling, ceiling_out) - drag_out - rise
            length = room_m if spare_out >= 0 else room_m * spare / (spare - spare_out)
            after = ceiling + rise * length
        energy = after if after > 0 else 0.0
        ceiling, drag = ceiling + rise * length, drag + drag_per_m * length
        to_m = at_m + length if length < room_m else end_m
        if to_m > at_m:
            positions.append(to_m)
            energies.append(energy)
            efforts.append(is_pulling)
        at_m = to_m
    if energy >= ceiling_out - _TOUCHING:
        energies[-1] = energy = ceiling_out
    return energy
