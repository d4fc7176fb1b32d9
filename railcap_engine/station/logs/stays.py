"""What each row of the train log says: where the train stood, when, and for how long."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import MIN, MINUTES_PER_DAY
from railcap_engine.model.station import DwellSource
from railcap_engine.model.station_logs import LoggedTrain, StationTrack
from railcap_engine.station.study import NumberedRow, Study, by_name, name_key
from railcap_engine.working import Figure, calculated

_AGREES_WITHIN_MIN = 0.5  # clock times are whole minutes
_FROM_MIDNIGHT = tr("min from midnight")
_BRACKETS = re.compile(r"\([^()]*\)?")


@dataclass(frozen=True, slots=True, eq=False)
class Track:
    park: str
    number: str
    entry: NumberedRow[StationTrack] | None
    """None for a track that only the log names."""

    @property
    def useful_length_m(self) -> float | None:
        return self.entry.record.useful_length_m if self.entry else None


@dataclass(frozen=True, slots=True)
class Stay:
    entry: NumberedRow[LoggedTrain]
    track: Track | None
    clock_min: float | None
    """Departure minus arrival."""
    dwell: Figure | None
    """The dwell that is trusted, or else the one that is known."""
    length_m: float | None

    @property
    def record(self) -> LoggedTrain:
        return self.entry.record

    @property
    def park(self) -> str:
        return self.track.park if self.track else self.record.park

    @property
    def kind(self) -> str:
        """The train's type without its destination: "Passing (A)" is "Passing"."""
        return _without_brackets(self.record.train_type)

    @property
    def label(self) -> Label:
        return _train_label(self.entry)

    @property
    def disagrees(self) -> bool:
        recorded, clock = self.record.dwell_min, self.clock_min
        if recorded is None or clock is None:
            return False
        return abs(recorded - clock) > _AGREES_WITHIN_MIN

    @property
    def occupied_min(self) -> float | None:
        """How long it holds its track: by the clock, or with no departure by the recorded dwell."""
        return self.record.dwell_min if self.clock_min is None else self.clock_min

    @property
    def is_too_long(self) -> bool:
        useful = self.track.useful_length_m if self.track else None
        return useful is not None and self.length_m is not None and self.length_m > useful


def _train_label(entry: NumberedRow[LoggedTrain]) -> Label:
    return entry.record.train or tr("row {number}", number=entry.row + 1)


@lru_cache(maxsize=1024)
def _without_brackets(text: str) -> str:
    return " ".join(_BRACKETS.sub(" ", text).split())


def clock_dwell_min(arrival: int, departure: int, recorded_min: float | None = None) -> int:
    """Departure minus arrival. A departure earlier than the arrival is after midnight.

    A clock does not count days, so a recorded dwell of a day or more supplies the whole days.
    """
    dwell = departure - arrival
    if dwell < 0:
        dwell %= MINUTES_PER_DAY
    if departure < MINUTES_PER_DAY <= (recorded_min or 0):
        dwell += MINUTES_PER_DAY * round(((recorded_min or 0) - dwell) / MINUTES_PER_DAY)
    return dwell


def read_stays(study: Study) -> tuple[list[Track], list[Stay]]:
    """The tracks, listed or only logged, park by park; and a stay for each row of the log."""
    tracks: dict[tuple[str, str], Track] = {}
    for listed in study.tracks:
        park, number = listed.record.park, listed.record.track
        if number:
            tracks.setdefault((name_key(park), name_key(number)), Track(park, number, listed))
    by_number = by_name(tracks.values(), lambda track: track.number)
    settings, stays = study.settings, []
    for entry in study.train_log:
        record = entry.record
        clock = None
        if record.arrival is not None and record.departure is not None:
            clock = clock_dwell_min(record.arrival, record.departure, record.dwell_min)
        dwell = _dwell(entry, clock, settings.dwell_source)
        length = record.length_m or (record.wagons or 0) * study.wagon_length_m or None
        stays.append(Stay(entry, _track_of(record, tracks, by_number), clock, dwell, length))
    parks = by_name(tracks.values(), lambda track: track.park).values()
    return [track for park in parks for track in sorted(park, key=_natural_order)], stays


def _dwell(
    entry: NumberedRow[LoggedTrain], clock_min: int | None, source: DwellSource
) -> Figure | None:
    name, symbol = (
        tr("Train {number}", number=_train_label(entry)),
        joined((tr("t_dwell"), entry.row + 1), ""),
    )
    if entry.record.dwell_min is not None and (clock_min is None or source is DwellSource.RECORDED):
        return entry.figure("dwell_min", name, symbol)
    arrival = entry.figure("arrival", unit=_FROM_MIDNIGHT)
    departure = entry.figure("departure", unit=_FROM_MIDNIGHT)
    if clock_min is None or arrival is None or departure is None:
        return None
    days = round((clock_min - departure.value + arrival.value) / MINUTES_PER_DAY)
    formula = f"d - a + {days * MINUTES_PER_DAY}" if days else "d - a"
    return calculated(name, symbol, MIN, formula, {"d": departure, "a": arrival})


def _track_of(
    record: LoggedTrain,
    tracks: dict[tuple[str, str], Track],
    listed_by_number: Mapping[str, Sequence[Track]],
) -> Track | None:
    if not record.track:
        return None
    key = name_key(record.park), name_key(record.track)
    if key not in tracks:
        # Where either table leaves the park out, the number alone may tell the track.
        same = [t for t in listed_by_number.get(key[1], ()) if not (record.park and t.park)]
        if len(same) == 1:
            return same[0]
        tracks[key] = Track(record.park, record.track, None)
    return tracks[key]


def _natural_order(track: Track) -> tuple[int, str]:
    """Track 2 comes before track 10, and 3 before 3a."""
    digits = re.match(r"[0-9]*", track.number)
    return len(digits[0]) if digits else 0, track.number
