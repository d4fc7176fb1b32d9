"""Non-stop crossing, and the intervals that are built up from their parts."""

from typing import Annotated

from railcap_engine.i18n import Label, Text, tr
from railcap_engine.model.fields.declaration import AUTO, About, AboutTable, Choice, Record
from railcap_engine.model.fields.units import KMH, METRES, MIN, PER_MILLE
from railcap_engine.model.line import Direction
from railcap_engine.model.train_settings import TRAIN_LENGTH_HINT, TRAIN_SPEED_HINT


class LoopLayout(Choice):
    LONGITUDINAL = "longitudinal", tr("longitudinal"), "продольная", "продольный"
    SEMI_LONGITUDINAL = (
        "semi-longitudinal",
        tr("semi-longitudinal"),
        "полупродольная",
        "полупродольный",
    )
    TRANSVERSE = "transverse", tr("transverse"), "поперечная", "поперечный"


class StationInterval(Choice):
    CROSSING = "crossing", tr("for crossing"), "скрещение", "интервал скрещения"
    ARRIVAL = "arrival", tr("for arrival"), "прибытие", "неодновременного прибытия"
    FOLLOWING = "following", tr("for following"), "следование", "попутного следования"

    @property
    def setting(self) -> str:
        """The key of the line's setting that holds this interval."""
        return f"{self.value}_interval_min"


def _metres(
    label: Text,
    symbol: Label = "",
    hint: Text | None = None,
    fallback: str | Text = "",
    aliases: tuple[str, ...] = (),
    key: bool = False,
) -> About:
    return About(
        label,
        METRES,
        symbol,
        at_least=10,
        at_most=20_000,
        hint=hint,
        fallback=fallback,
        aliases=aliases,
        key=key,
    )


def _speed(
    label: Text, symbol: Label = "v", hint: Text | None = None, fallback: str | Text = ""
) -> About:
    return About(label, KMH, symbol, at_least=5, at_most=200, hint=hint, fallback=fallback)


def _exit_grade(label: Text) -> About:
    hint = tr("Under a train that stands at its exit signal; rising is positive.")
    return About(label, PER_MILLE, "i", at_least=-40, at_most=40, hint=hint)


_TYPED_BRAKING = tr(
    "Under service braking. Empty: calculated for the train on the Rolling stock page."
)
_UNKNOWN = tr("Empty: not known.")


class Loop(Record):
    """A station's passing loop as it is today."""

    station: Annotated[
        str,
        About(tr("Station"), key=True, refers_to="station", aliases=("разъезд", "razyezd")),
    ] = ""
    layout: Annotated[
        LoopLayout | None,
        About(tr("Loop type"), key=True, aliases=("тип разъезда", "схема разъезда")),
    ] = None
    length_m: Annotated[
        float | None,
        _metres(
            tr("Loop length"),
            tr("L_now"),
            tr("Between the two exit signals. Empty: the station's useful length."),
            aliases=("длина разъезда", "длина вставки"),
        ),
    ] = None
    site_length_m: Annotated[
        float | None,
        _metres(tr("Site length"), tr("L_site"), aliases=("длина станционной площадки",)),
    ] = None
    grade_even: Annotated[float | None, _exit_grade(tr("Grade at the even exit"))] = None
    grade_odd: Annotated[float | None, _exit_grade(tr("Grade at the odd exit"))] = None
    passenger_track_m: Annotated[
        float | None,
        _metres(
            tr("Track by the building"),
            hint=tr("The passenger train that a semi-longitudinal loop can hold by the building."),
        ),
    ] = None
    technical: Annotated[
        bool | None,
        About(
            tr("Section or marshalling station"),
            hint=tr("Trains stop here for work. Empty: only the line's two ends count as such."),
        ),
    ] = None
    convertible: Annotated[
        bool,
        About(tr("May be converted"), hint=tr("No: leave it out of the order of conversion.")),
    ] = True


class IntervalStep(Record):
    """An operation within a station interval: a time, or a distance run at a speed, or both."""

    interval: Annotated[StationInterval | None, About(tr("Station interval"), key=True)] = None
    name: Annotated[
        str, About(tr("Step of the interval"), key=True, aliases=("операция", "amallar nomi"))
    ] = ""
    duration_min: Annotated[
        float | None, About(tr("Step time"), MIN, tr("t_step"), at_least=0, at_most=60)
    ] = None
    distance_m: Annotated[
        float | None,
        _metres(
            tr("Distance run"), tr("L_run"), tr("For a step that is a train's run, with its speed.")
        ),
    ] = None
    speed_kmh: Annotated[float | None, _speed(tr("Speed of the run"))] = None
    parallel: Annotated[
        bool,
        About(
            tr("With the step before"),
            hint=tr("Yes: it starts together with the step before, and the longer one counts."),
        ),
    ] = False


class SignalBlock(Record):
    """The track between two signals of the automatic block. Rows are in running order."""

    name: Annotated[str, About(tr("Signal"), aliases=("светофор", "блок-участок"))] = ""
    length_m: Annotated[
        float | None,
        _metres(tr("Block length"), tr("l_block"), aliases=("длина блок-участка",), key=True),
    ] = None
    speed_kmh: Annotated[
        float | None, _speed(tr("Speed in the block"), hint=tr("Empty: the main-track speed."))
    ] = None


class Crossing(Record):
    loop_direction: Annotated[
        Direction,
        About(tr("Trains that take the loop"), hint=tr("The others keep to the main track.")),
    ] = Direction.EVEN
    main_track_speed_kmh: Annotated[
        float | None, _speed(tr("Speed on the main track"), tr("v_main"), TRAIN_SPEED_HINT, AUTO)
    ] = None
    loop_speed_kmh: Annotated[
        float | None,
        _speed(
            tr("Speed on the loop"),
            tr("v_loop"),
            tr("Empty: 50 km/h, or the freight train's top speed if that is lower."),
            AUTO,
        ),
    ] = None
    crossing_length_even_m: Annotated[
        float | None, _metres(tr("Even train's length"), tr("l_even"), TRAIN_LENGTH_HINT, AUTO)
    ] = None
    crossing_length_odd_m: Annotated[
        float | None, _metres(tr("Odd train's length"), tr("l_odd"), TRAIN_LENGTH_HINT, AUTO)
    ] = None
    crossing_braking_even_m: Annotated[
        float | None, _metres(tr("Even train's braking distance"), tr("S_b"), _TYPED_BRAKING, AUTO)
    ] = None
    crossing_braking_odd_m: Annotated[
        float | None, _metres(tr("Odd train's braking distance"), tr("S_b"), _TYPED_BRAKING, AUTO)
    ] = None
    crossing_route_min: Annotated[
        float,
        About(
            tr("Setting the exit route"),
            MIN,
            tr("t_route"),
            at_least=0,
            at_most=30,
            hint=tr("From the opposing train's clearing the end until the signal is open."),
        ),
    ] = 0.2
    arrival_difference_min: Annotated[
        float,
        About(
            tr("Arrival difference"),
            MIN,
            "Δt",
            at_least=0,
            at_most=60,
            hint=tr(
                "How late either train may reach the crossing axis: at most 3 min, "
                "or 2 min on an existing line or a hard profile."
            ),
        ),
    ] = 2
    existing_or_hard_line: Annotated[bool, About(tr("Existing line or hard profile"))] = True
    centralised_control: Annotated[bool | None, About(tr("Centralised control"), hint=_UNKNOWN)] = (
        None
    )
    cab_signalling: Annotated[bool | None, About(tr("Cab signalling"), hint=_UNKNOWN)] = None
    automatic_stops: Annotated[bool | None, About(tr("Automatic stops"), hint=_UNKNOWN)] = None
    steepest_start_grade: Annotated[
        float | None,
        About(
            tr("Steepest grade to start on"),
            PER_MILLE,
            tr("i_start"),
            at_least=0,
            at_most=100,
            hint=tr("Empty: calculated for the train on the Rolling stock page."),
            fallback=AUTO,
        ),
    ] = None
    headway_blocks: Annotated[
        int,
        About(
            tr("Blocks between following trains"),
            at_least=2,
            at_most=6,
            hint=tr("3 to run on green signals; 2 to run on green toward yellow."),
        ),
    ] = 3

    loops: Annotated[tuple[Loop, ...], AboutTable(tr("Passing loops"))] = ()
    interval_steps: Annotated[tuple[IntervalStep, ...], AboutTable(tr("Interval steps"))] = ()
    signal_blocks: Annotated[tuple[SignalBlock, ...], AboutTable(tr("Block lengths"))] = ()
