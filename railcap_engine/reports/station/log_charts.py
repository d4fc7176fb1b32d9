"""The day's occupation of the tracks, and the trains' lengths against theirs."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import METRES, MINUTES_PER_DAY
from railcap_engine.reports.chart import Axis, Box, Boxes, Chart, Curve, Mark, Note, Style, column
from railcap_engine.reports.document import Block, Paragraph
from railcap_engine.reports.station.row_keys import row_key
from railcap_engine.station.logs.faults import FaultKind
from railcap_engine.station.logs.stays import Stay, Track
from railcap_engine.station.logs.train_log import TrainLog
from railcap_engine.station.study import by_name

_TRACKS_A_CHART = 40
_TALLEST_CHART = 900  # fits a printed page
_TRACKS_IN_SIGHT = 12  # with more the foot is off the screen, so the hours stand on top too
_MOST_CHARTS = 10
_MOST_TRAINS_APART = 30  # on one track; more that overlap could not be told apart
_LANE_HEIGHT = 16
_BAR = 0.84  # of a lane
_SHORTEST_DRAWN_MIN = 4
_LEGEND = {
    Style.FIRST: tr("Arrival to departure"),
    Style.FIFTH: tr("No departure"),
    Style.ALERT: tr("Two trains on one track"),
    Style.MUTED: tr("Recorded dwell, where it differs"),
}


class _Bar(NamedTuple):
    style: Style
    down: int
    """1 for the later of two trains on one track. It is drawn lower, so that both show."""
    start: float
    end: float
    stay: Stay | None
    """None where it stands for several."""


def occupation_blocks(log: TrainLog, day_start: int) -> list[Block]:
    """The tracks of the parks that the log speaks of, on as many charts as they need."""
    on_track = defaultdict(list)
    for stay in log.stays:
        if stay.track and stay.record.arrival is not None:
            on_track[stay.track].append(stay)
    parks = by_name(log.tracks, lambda track: track.park).values()
    tracks = [track for park in parks if any(t in on_track for t in park) for track in park]
    overlaps = [fault for fault in log.faults if fault.kind is FaultKind.OVERLAP]
    clashing = {fault.other.entry.row: 0 for fault in overlaps if fault.other}
    clashing |= {fault.stay.entry.row: 1 for fault in overlaps}
    shown = min(len(tracks), _TRACKS_A_CHART * _MOST_CHARTS)
    blocks: list[Block] = [
        _occupation_chart(tracks[first : first + _TRACKS_A_CHART], on_track, clashing, day_start)
        for first in range(0, shown, _TRACKS_A_CHART)
    ]
    if shown < len(tracks):
        blocks.append(
            Paragraph(tr("Tracks that are not drawn: {count}.", count=len(tracks) - shown))
        )
    return blocks


def _occupation_chart(
    tracks: Sequence[Track],
    on_track: Mapping[Track, Sequence[Stay]],
    clashing: Mapping[int, int],
    day_start: int,
) -> Chart:
    boxes: dict[Style, list[Box]] = {style: [] for style in _LEGEND}
    ticks: list[tuple[float, Label]] = []
    notes: list[Mark] = []
    hours = range(day_start + -day_start % 120, day_start + MINUTES_PER_DAY + 1, 120)
    clock = [(at, f"{at // 60 % 24:02d}:00") for at in hours]
    lane = 0.0
    if len(tracks) > _TRACKS_IN_SIGHT:
        notes += [Note(at, 0.5, text) for at, text in clock]
        lane += 1
    for park in by_name(tracks, lambda track: track.park).values():
        if park[0].park:
            lane += 1.3
            notes.append(Note(day_start + MINUTES_PER_DAY / 2, lane - 0.45, park[0].park))
        for track in park:
            ticks.append((lane, track.number))
            stays = on_track.get(track, ())
            bars = [bar for stay in stays for bar in _bars(stay, clashing, day_start)]
            for bar in _merged(bars) if len(stays) > _MOST_TRAINS_APART else bars:
                boxes[bar.style].append(_box(bar, lane))
            lane += 1 + _BAR * max((bar.down for bar in bars), default=0)
    order = (Style.MUTED, Style.FIRST, Style.FIFTH, Style.ALERT)
    return Chart(
        tr("Occupation of the tracks over the day"),
        Axis(low=day_start, high=day_start + MINUTES_PER_DAY, ticks=clock, clock=True),
        Axis(tr("Track"), -0.6, lane - 0.4, ticks, downward=True),
        [*(Boxes(_LEGEND[style], boxes[style], style) for style in order), *notes],
        min(round(90 + _LANE_HEIGHT * lane), _TALLEST_CHART),
    )


def _bars(stay: Stay, clashing: Mapping[int, int], day_start: int) -> Iterator[_Bar]:
    record, row = stay.record, stay.entry.row
    arrival, down = record.arrival or 0, clashing.get(row, 0)
    if stay.disagrees:
        for start, end in _within_day(arrival, record.dwell_min or 0, day_start):
            yield _Bar(Style.MUTED, down, start, end, stay)
    style = Style.FIFTH if record.departure is None else Style.FIRST
    for start, end in _within_day(arrival, stay.occupied_min or 0, day_start):
        yield _Bar(Style.ALERT if row in clashing else style, down, start, end, stay)


def _merged(bars: Sequence[_Bar]) -> list[_Bar]:
    """Bars of one look that cover each other, as one."""
    merged: list[_Bar] = []
    for bar in sorted(bars, key=lambda bar: bar[:3]):
        if merged and merged[-1][:2] == bar[:2] and bar.start < merged[-1].end:
            merged[-1] = _Bar(*merged[-1][:3], max(merged[-1].end, bar.end), None)
        else:
            merged.append(bar)
    return merged


def _box(bar: _Bar, lane: float) -> Box:
    is_thin, middle = bar.style is Style.MUTED, lane + _BAR * bar.down
    half = _BAR / (6 if is_thin else 2)
    corners = bar.start, bar.end, middle - half, middle + half
    if bar.stay is None:
        return Box(*corners, tip=tr("Several trains"))
    record = bar.stay.record
    times = {"train": bar.stay.label, "arrival": record.arrival}
    if record.departure is None:
        tip = tr("Train {train}: from {arrival:clock}", **times)
    else:
        tip = tr(
            "Train {train}: {arrival:clock}–{departure:clock}", departure=record.departure, **times
        )
    key = row_key("train_log", bar.stay.entry.row)
    return Box(*corners, "" if is_thin else record.train, key, tip)


def _within_day(arrival: int, minutes: float, day_start: int) -> Iterator[tuple[float, float]]:
    """What runs off the chart's right edge comes in again at its left."""
    start = day_start + (arrival - day_start) % MINUTES_PER_DAY
    end = start + min(max(minutes, _SHORTEST_DRAWN_MIN), MINUTES_PER_DAY)
    day_end = day_start + MINUTES_PER_DAY
    yield start, min(end, day_end)
    if end > day_end:
        yield day_start, end - MINUTES_PER_DAY


def lengths_chart(log: TrainLog) -> Chart | None:
    """Each track that took a train of known length, with those trains as points."""
    measured = [stay for stay in log.stays if stay.track and stay.length_m]
    used = {stay.track for stay in measured}
    tracks = [track for track in log.tracks if track in used]
    if not tracks:
        return None
    positions: dict[Track | None, int] = {track: index for index, track in enumerate(tracks)}
    bars = [
        column(index, track.useful_length_m, key=row_key("station_tracks", track.entry.row))
        for index, track in enumerate(tracks)
        if track.entry and track.useful_length_m
    ]
    points: dict[tuple[Style, Label], set[tuple[int, float]]] = defaultdict(set)
    for stay in measured:
        points[_length_legend(stay)].add((positions[stay.track], stay.length_m or 0))
    curves = [
        Curve(name, [x for x, _ in found], [y for _, y in found], style, line=False, points=True)
        for (style, name), found in sorted(points.items(), key=lambda item: item[0][0])
    ]
    ticks = [(index, track.number) for index, track in enumerate(tracks)]
    return Chart(
        joined((tr("Train lengths against track lengths"), METRES)),
        Axis(tr("Track"), -0.6, len(tracks) - 0.4, ticks),
        Axis(low=0),
        [Boxes(tr("Useful length"), bars, Style.MUTED), *curves],
    )


def _length_legend(stay: Stay) -> tuple[Style, Label]:
    if stay.is_too_long:
        return Style.ALERT, tr("Longer than its track")
    if stay.record.length_m:
        return Style.FIRST, tr("Train")
    return Style.SECOND, tr("Train, estimated from its wagons")
