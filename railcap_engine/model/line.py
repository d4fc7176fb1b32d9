"""The line: its sections, its stations and the settings that hold along it."""

from dataclasses import replace
from typing import Annotated, Self

import pydantic

from railcap_engine.i18n import Text, tr
from railcap_engine.model.fields.declaration import AUTO, About, AboutTable, Choice, Record, Split
from railcap_engine.model.fields.units import KM, KMH, METRES, MIN, MINUTES_PER_DAY

_AS_THE_LINE = tr("Empty: as in the line's settings.")
_LONGEST_INTERVAL_MIN = 120


class Direction(Choice):
    EVEN = "even", tr("even"), "чет", "четн", "четный", "четная", "жуфт"
    ODD = "odd", tr("odd"), "неч", "нечет", "нечетн", "нечетный", "нечетная", "тоқ"

    @property
    def opposite(self) -> "Direction":
        return Direction.ODD if self is Direction.EVEN else Direction.EVEN


class Block(Choice):
    SEMI_AUTOMATIC = (
        "semi-automatic",
        tr("semi-automatic"),
        "ПАБ",
        "полуавтоблокировка",
        "полуавтоматическая блокировка",
        "yarim avtomatik blokirovka",
    )
    AUTOMATIC = "automatic", tr("automatic"), "АБ", "автоблокировка", "avtoblokirovka"


class TractionKind(Choice):
    ELECTRIC = "electric", tr("electric"), "электровоз", "elektrovoz"
    DIESEL = "diesel", tr("diesel"), "тепловоз", "teplovoz"


class RunningTimes(Choice):
    TYPED = "typed", tr("typed")
    CALCULATED = "calculated", tr("calculated")


class Scheme(Choice):
    CHAIN = "chain", tr("chain")
    BEST = "best", tr("best")
    I = "I", "I", "1"  # noqa: E741
    II = "II", "II", "2"
    III = "III", "III", "3"
    IV = "IV", "IV", "4"


def _minutes(label: Text, symbol: Text, hint: Text | None = _AS_THE_LINE) -> About:
    return About(label, MIN, symbol, at_least=0, at_most=_LONGEST_INTERVAL_MIN, hint=hint)


def _or_setting(about: About, key: str) -> About:
    return replace(about, fallback=key)


def _section_setting(about: About, key: str) -> About:
    """A section's own value of a line setting. It holds along the whole section."""
    return replace(about, fallback=key, at_new_loop=Split.BOTH_HALVES)


_MAIN_TRACKS = About(
    tr("Main tracks"), at_least=1, at_most=2, aliases=("число главных путей", "главные пути")
)
_BLOCK = About(tr("Block"), aliases=("средства связи", "СЦБ"))
_PACKET_SHARE = About(
    tr("Packet share"),
    symbol=tr("a"),
    at_least=0,
    at_most=1,
    hint=tr("The share of trains that run in packets of two, from 0 to 1."),
    aliases=("коэффициент пакетности",),
)
_HEADWAY = About(
    tr("Headway"),
    MIN,
    "I",
    at_least=0.5,
    at_most=_LONGEST_INTERVAL_MIN,
    hint=tr("Between following trains under automatic block."),
)
_CROSSING = _minutes(
    tr("Crossing interval"),
    tr("τ_cross"),
    tr("From a train's arrival or passing until the opposing train starts."),
)
_ARRIVAL = _minutes(
    tr("Arrival interval"),
    tr("τ_arr"),
    tr("The interval of non-simultaneous arrival of opposing trains."),
)
_FOLLOWING = _minutes(
    tr("Following interval"),
    tr("τ_follow"),
    tr("From a train's leaving the section until the next may enter it."),
)


class Section(Record):
    """The track between two neighbouring stations. An empty cell takes the line's setting."""

    from_station: Annotated[
        str,
        About(
            tr("From"),
            key=True,
            refers_to="station",
            aliases=("начальная станция",),
            at_new_loop=Split.START_STATION,
        ),
    ] = ""
    to_station: Annotated[
        str,
        About(
            tr("To"),
            key=True,
            refers_to="station",
            aliases=("конечная станция",),
            at_new_loop=Split.END_STATION,
        ),
    ] = ""
    length_km: Annotated[
        float | None,
        About(
            tr("Length"),
            KM,
            "L",
            above=0,
            at_most=500,
            aliases=("расстояние", "masofa"),
            at_new_loop=Split.BY_SHARE,
        ),
    ] = None
    even_min: Annotated[
        float | None,
        About(
            tr("running time|Even"),
            MIN,
            tr("t_even"),
            at_least=0.1,
            below=MINUTES_PER_DAY,
            hint=tr("A freight train's pure running time, with no start or stop."),
            at_new_loop=Split.BY_SHARE,
        ),
    ] = None
    odd_min: Annotated[
        float | None,
        About(
            tr("running time|Odd"),
            MIN,
            tr("t_odd"),
            at_least=0.1,
            below=MINUTES_PER_DAY,
            hint=tr("A freight train's pure running time, with no start or stop."),
            at_new_loop=Split.BY_SHARE,
        ),
    ] = None
    main_tracks: Annotated[int | None, _section_setting(_MAIN_TRACKS, "main_tracks")] = None
    block: Annotated[Block | None, _section_setting(_BLOCK, "block")] = None
    block_post: Annotated[bool, About(tr("Block post"), at_new_loop=Split.WITH_BLOCK_POST)] = False
    post_position: Annotated[
        float,
        About(
            tr("Post position"),
            symbol=tr("p_post"),
            above=0,
            below=1,
            hint=tr("The share of the running time from the first station to the block post."),
            at_new_loop=Split.BLOCK_POST_POSITION,
        ),
    ] = 0.5
    packet_share: Annotated[float | None, _section_setting(_PACKET_SHARE, "packet_share")] = None
    headway_min: Annotated[float | None, _section_setting(_HEADWAY, "headway_min")] = None
    # A new loop lies on the section's own grades, so its additions suit it better than the line's.
    accel_even_min: Annotated[
        float | None, _section_setting(_minutes(tr("Start, even"), tr("t_accel")), "accel_min")
    ] = None
    accel_odd_min: Annotated[
        float | None, _section_setting(_minutes(tr("Start, odd"), tr("t_accel")), "accel_min")
    ] = None
    decel_even_min: Annotated[
        float | None, _section_setting(_minutes(tr("Stop, even"), tr("t_decel")), "decel_min")
    ] = None
    decel_odd_min: Annotated[
        float | None, _section_setting(_minutes(tr("Stop, odd"), tr("t_decel")), "decel_min")
    ] = None
    window_start: Annotated[
        int | None,
        About(
            tr("Window start"),
            clock=True,
            at_least=0,
            below=MINUTES_PER_DAY,
            hint=tr("For the train graph. Empty: the builder places the window."),
            at_new_loop=Split.BOTH_HALVES,
        ),
    ] = None
    scheme: Annotated[
        Scheme | None, _section_setting(About(tr("Crossing scheme"), hint=_AS_THE_LINE), "scheme")
    ] = None

    @property
    def name(self) -> str:
        return f"{self.from_station} – {self.to_station}"

    def running_min(self, direction: Direction) -> float | None:
        return self.even_min if direction is Direction.EVEN else self.odd_min


class Station(Record):
    """What is known of a station. The order of the stations comes from the sections."""

    name: Annotated[
        str,
        About(tr("Station"), key=True, names="station", aliases=("раздельный пункт", "bekat")),
    ] = ""
    tracks: Annotated[
        int | None,
        About(
            tr("Tracks"),
            at_least=1,
            at_most=200,
            hint=tr("Tracks that can hold a train, the main track included."),
            aliases=("число путей", "количество путей", "yo'llar soni"),
        ),
    ] = None
    useful_length_m: Annotated[
        float | None, About(tr("Useful length"), METRES, tr("l_track"), at_least=50, at_most=10_000)
    ] = None
    non_stop: Annotated[bool, About(tr("Non-stop crossing"))] = False
    simultaneous_reception: Annotated[bool, About(tr("Simultaneous reception"))] = False
    crossing_interval_min: Annotated[
        float | None, _or_setting(_CROSSING, "crossing_interval_min")
    ] = None
    arrival_interval_min: Annotated[float | None, _or_setting(_ARRIVAL, "arrival_interval_min")] = (
        None
    )
    following_interval_min: Annotated[
        float | None, _or_setting(_FOLLOWING, "following_interval_min")
    ] = None


class Line(Record):
    forward: Annotated[
        Direction,
        About(
            tr("First to last station"),
            hint=tr("The direction that runs from the first station to the last."),
        ),
    ] = Direction.EVEN
    main_tracks: Annotated[int, _MAIN_TRACKS] = 1
    block: Annotated[Block, _BLOCK] = Block.SEMI_AUTOMATIC
    traction: Annotated[
        TractionKind | None,
        About(
            tr("Traction"),
            hint=tr("Empty: that of the train locomotive, or else electric."),
            fallback=AUTO,
        ),
    ] = None
    running_times: Annotated[
        RunningTimes,
        About(
            tr("Running times in use"),
            hint=tr(
                "Typed: those in the table of sections. Calculated: those of the run over the "
                "profile, with its start and stop additions, always for the present train."
            ),
        ),
    ] = RunningTimes.TYPED
    scheme: Annotated[
        Scheme,
        About(
            tr("Crossing scheme"),
            hint=tr(
                "Chain: what can really be run, with stops at the line's ends. "
                "Best: each section's cheapest scheme. I to IV: that scheme everywhere."
            ),
        ),
    ] = Scheme.CHAIN
    window_min: Annotated[
        float | None,
        About(
            tr("Maintenance window"),
            MIN,
            tr("t_window"),
            at_least=0,
            below=MINUTES_PER_DAY,
            hint=tr("Empty: 60 min on single track and 120 min on double."),
            fallback=AUTO,
        ),
    ] = None
    reliability: Annotated[
        float | None,
        About(
            tr("Reliability factor"),
            symbol=tr("α"),
            at_least=0.01,
            at_most=1,
            hint=tr(
                "Empty: 0.93 on single track and 0.96 on double; "
                "0.90 and 0.95 under diesel traction."
            ),
            fallback=AUTO,
        ),
    ] = None
    accel_min: Annotated[float, _minutes(tr("Start addition"), tr("t_accel"), None)] = 2
    decel_min: Annotated[float, _minutes(tr("Stop addition"), tr("t_decel"), None)] = 1
    crossing_interval_min: Annotated[float, _CROSSING] = 2
    arrival_interval_min: Annotated[float, _ARRIVAL] = 3
    following_interval_min: Annotated[float, _FOLLOWING] = 4
    headway_min: Annotated[float, _HEADWAY] = 10
    packet_share: Annotated[float, _PACKET_SHARE] = 0
    non_stop_loss_min: Annotated[
        float,
        _minutes(
            tr("Non-stop crossing loss"),
            tr("t_ns"),
            tr("Lost in a period that has non-stop crossing at both ends."),
        ),
    ] = 1
    unpaired_ratio: Annotated[
        float,
        About(
            tr("Unpaired ratio"),
            symbol=tr("b"),
            above=0,
            at_most=1,
            hint=tr("Trains in the light direction over trains in the main one. 1 is paired."),
        ),
    ] = 1
    main_direction: Annotated[
        Direction,
        About(tr("Main direction"), hint=tr("The busier direction of an unpaired graph.")),
    ] = Direction.EVEN
    average_speed_kmh: Annotated[
        float | None,
        About(
            tr("Average speed"),
            KMH,
            tr("v_mean"),
            at_least=1,
            at_most=400,
            hint=tr("For the estimate from speed alone. Empty: from the lengths and times."),
            fallback=AUTO,
        ),
    ] = None

    sections: Annotated[tuple[Section, ...], AboutTable(tr("Sections"))] = ()
    stations: Annotated[tuple[Station, ...], AboutTable(tr("Stations"))] = ()

    _from_train: object = pydantic.PrivateAttr(None)

    @property
    def from_train(self) -> object:
        """The workings and problems that `line.in_use` gave to this copy. They are never saved."""
        return self._from_train

    def with_from_train(self, given: object) -> Self:
        copy = self.model_copy()
        copy._from_train = given
        return copy

    @property
    def traction_kind(self) -> TractionKind:
        return self.traction or TractionKind.ELECTRIC

    def filled_sections(self) -> list[tuple[int, Section]]:
        """The sections in line order with their row numbers, less the blank rows."""
        return [(row, s) for row, s in enumerate(self.sections) if not s.is_blank]

    def station_names(self) -> list[str]:
        """The stations that the sections name, in line order."""
        ends = (name for s in self.sections for name in (s.from_station, s.to_station))
        return [name for name in dict.fromkeys(ends) if name]

    def station(self, name: str) -> Station:
        """The station's row, or an empty one if the table has none."""
        return next((s for s in self.stations if s.name == name), None) or Station(name=name)
