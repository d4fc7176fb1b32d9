"""The faults of a train log, row by row. They are reported, and none is mended."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from railcap_engine.i18n import Text, tr
from railcap_engine.model.fields.declaration import Choice
from railcap_engine.model.fields.units import MINUTES_PER_DAY
from railcap_engine.model.problems import Problem, warning
from railcap_engine.station.logs.stays import Stay, Track
from railcap_engine.station.study import Study, name_key


class FaultKind(Choice):
    DWELL_MISMATCH = "dwell-mismatch", tr("dwell disagrees with the clock")
    NO_ARRIVAL = "no-arrival", tr("no arrival")
    NO_DEPARTURE = "no-departure", tr("no departure")
    OVERLAP = "overlap", tr("two trains on one track")
    TOO_LONG = "too-long", tr("longer than its track")
    UNKNOWN_TRACK = "unknown-track", tr("unknown track")


@dataclass(frozen=True, slots=True)
class Fault:
    kind: FaultKind
    stay: Stay
    problem: Problem
    other: Stay | None = None
    """In an overlap, the train that was there first."""


def find_faults(study: Study, stays: Sequence[Stay]) -> list[Fault]:
    """In the order of the log's rows."""
    faults = [fault for stay in stays for fault in _row_faults(study, stay)]
    on_track = defaultdict(list)
    for stay in stays:
        if stay.track and stay.record.arrival is not None:
            on_track[stay.track].append(stay)
    for track, standing in on_track.items():
        faults += (_overlap(track, first, second) for first, second in _overlaps(standing))
    return sorted(faults, key=lambda fault: fault.stay.entry.row)


def _fault(kind: FaultKind, stay: Stay, field: str, message: Text) -> Fault:
    return Fault(kind, stay, warning(message, stay.entry.place(field)))


def _row_faults(study: Study, stay: Stay) -> Iterator[Fault]:
    record, train = stay.record, stay.label
    if record.arrival is None:
        message = tr("Train {train} has no arrival. Type its time.", train=train)
        yield _fault(FaultKind.NO_ARRIVAL, stay, "arrival", message)
    if record.departure is None:
        if record.dwell_min is None:
            message = tr(
                "Train {train} has no departure, so its dwell is not counted. Type its time.",
                train=train,
            )
        else:
            message = tr("Train {train} has no departure. Type its time.", train=train)
        yield _fault(FaultKind.NO_DEPARTURE, stay, "departure", message)
    if stay.disagrees:
        message = tr(
            "Train {train}: {recorded} min is recorded, but {arrival:clock}–{departure:clock} is "
            "{clock} min. Check the row.",
            train=train,
            recorded=record.dwell_min,
            arrival=record.arrival,
            departure=record.departure,
            clock=stay.clock_min,
        )
        yield _fault(FaultKind.DWELL_MISMATCH, stay, "dwell_min", message)
    if stay.track is None:
        message = tr("Train {train} has no track. Type its number.", train=train)
        yield _fault(FaultKind.UNKNOWN_TRACK, stay, "track", message)
    elif stay.track.entry is None and study.tracks:
        message = tr(
            "Train {train} is on track {track}, which is not listed for its park. "
            "Mend the number, or add the track.",
            train=train,
            track=record.track,
        )
        yield _fault(FaultKind.UNKNOWN_TRACK, stay, "track", message)
    elif stay.is_too_long:
        yield _too_long(study, stay, stay.track)


def _too_long(study: Study, stay: Stay, track: Track) -> Fault:
    values = {
        "train": stay.label,
        "length": stay.length_m,
        "track": track.number,
        "useful": track.useful_length_m,
    }
    if stay.record.length_m:
        message = tr(
            "Train {train} is {length} m long, but track {track} holds {useful} m. Check both.",
            **values,
        )
        return _fault(FaultKind.TOO_LONG, stay, "length_m", message)
    message = tr(
        "Train {train} is about {length} m long at {wagon} m a wagon, but track {track} holds "
        "{useful} m. Type its real length.",
        wagon=study.wagon_length_m,
        **values,
    )
    return _fault(FaultKind.TOO_LONG, stay, "wagons", message)


def _overlaps(stays: Sequence[Stay]) -> Iterator[tuple[Stay, Stay]]:
    """Each train that arrives on a held track, after the train that holds it longest.

    A day's log may start at any hour, so its clock is a circle: who stays past midnight meets the
    small hours' arrivals. Arrivals written past 24:00 tell the days apart, and then it is not.
    """
    # A train whose end is unknown was there at least in the minute of its arrival.
    spans = [(s.record.arrival or 0, s.occupied_min, s) for s in stays]
    spans.sort(key=lambda span: (span[0], span[1] != 0))
    ends = [start + (1 if held is None else held) for start, held, _ in spans]
    holder, free_at = None, -math.inf
    if spans[-1][0] <= MINUTES_PER_DAY:
        for (start, _, stay), end in zip(spans, ends, strict=True):
            if end - start < MINUTES_PER_DAY and end - MINUTES_PER_DAY > free_at:
                holder, free_at = stay, end - MINUTES_PER_DAY
    for (start, _, stay), end in zip(spans, ends, strict=True):
        if holder and start < free_at:
            yield holder, stay
        if end > free_at:
            holder, free_at = stay, end


def _overlap(track: Track, first: Stay, second: Stay) -> Fault:
    message = tr(
        "Train {train} arrives at {arrival:clock} on track {track}, which train {other} (row "
        "{row}) still holds. Check the tracks and times; write the next day's 05:00 as 29:00.",
        train=second.label,
        arrival=second.record.arrival,
        track=track.number,
        other=first.label,
        row=first.entry.row + 1,
    )
    return Fault(FaultKind.OVERLAP, second, warning(message, second.entry.place("track")), first)


def track_problems(study: Study) -> Iterator[Problem]:
    first_rows: dict[tuple[str, str], int] = {}
    for entry in study.tracks:
        key = name_key(entry.record.park), name_key(entry.record.track)
        if not entry.record.track:
            message = tr("The track has no number, so the row is not used. Type one.")
            yield warning(message, entry.place("track"))
        elif (row := first_rows.setdefault(key, entry.row)) != entry.row:
            message = tr("Row {row} already lists this track. Delete one of them.", row=row + 1)
            yield warning(message, entry.place("track"))
