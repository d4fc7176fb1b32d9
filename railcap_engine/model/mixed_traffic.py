"""High-speed trains among freight on double track."""

from typing import Annotated

from railcap_engine.i18n import Label, Text, tr
from railcap_engine.model.fields.declaration import AUTO, About, Choice, Record
from railcap_engine.model.fields.units import KMH, METRES, MIN, MINUTES_PER_DAY
from railcap_engine.model.train_settings import TRAIN_LENGTH_HINT, TRAIN_SPEED_HINT


class DisplacementMethod(Choice):
    """Where the high-speed trains' displacement coefficient comes from."""

    TYPED = "typed", tr("typed ε")
    MAKSIMOVICH = "maksimovich", tr("Maksimovich")
    KOCHNEV = "kochnev", tr("Kochnev")
    UGRYUMOV = "ugryumov", tr("Ugryumov")
    ABRAMOV = "abramov", tr("Abramov and Goliguzova"), "Абрамов"
    INSTRUCTION = "instruction", tr("the Instruction")
    FLIGHTS = "flights", tr("by flights")


def _minutes(label: Text, symbol: Label, hint: Text, fallback: str | Text = "") -> About:
    return About(
        label, MIN, symbol, at_least=0.1, below=MINUTES_PER_DAY, hint=hint, fallback=fallback
    )


def _metres(
    label: Text, symbol: Label, at_least: float, hint: Text | None = None, fallback: str | Text = ""
) -> About:
    return About(
        label, METRES, symbol, at_least=at_least, at_most=10_000, hint=hint, fallback=fallback
    )


class MixedTraffic(Record):
    """The number of high-speed trains is in the traffic table, and the headway is the line's."""

    displacement_method: Annotated[
        DisplacementMethod,
        About(
            tr("Displacement method"),
            hint=tr(
                "Gives ε to the high-speed rows of the traffic table. "
                "Typed ε: the value in that table is used."
            ),
        ),
    ] = DisplacementMethod.TYPED
    couple_fast_trains: Annotated[
        bool,
        About(
            tr("Fast trains coupled in twos"),
            hint=tr("Two trains run as one and take one path, whichever way ε is found."),
        ),
    ] = False
    flight_size: Annotated[
        int,
        About(
            tr("Fast trains in a flight"),
            symbol=tr("m_flight"),
            at_least=1,
            at_most=50,
            hint=tr("How many follow one another closely, before any coupling. 1: they run apart."),
        ),
    ] = 1
    fast_gap_min: Annotated[
        float,
        _minutes(
            tr("Gap between fast trains"), tr("I_h"), tr("From one train of a flight to the next.")
        ),
    ] = 30
    freight_run_min: Annotated[
        float | None,
        _minutes(
            tr("Freight running time"),
            tr("t_f"),
            tr("Between overtaking stations. Empty: the longest time among the sections."),
            AUTO,
        ),
    ] = None
    fast_run_min: Annotated[
        float | None,
        _minutes(
            tr("Fast train's running time"),
            tr("t_h"),
            tr("Between the same stations. Empty: from that section's length and the speed."),
            AUTO,
        ),
    ] = None
    before_fast_min: Annotated[
        float | None,
        _minutes(
            tr("Interval before a fast train"),
            tr("I_arr"),
            tr(
                "From the freight train's arrival to the fast train's. "
                "Empty: from the block lengths and the speeds."
            ),
            AUTO,
        ),
    ] = None
    after_fast_min: Annotated[
        float,
        _minutes(
            tr("Interval after a fast train"),
            tr("I_dep"),
            tr("From the fast train's passing to the freight train's departure."),
        ),
    ] = 3
    flat_before_fast_min: Annotated[
        float,
        _minutes(
            tr("Flat interval to compare with"),
            tr("I_flat"),
            tr("The interval before a fast train that takes no account of the speeds."),
        ),
    ] = 30
    section_unevenness: Annotated[
        float | None,
        About(
            tr("Unevenness of the sections"),
            symbol="j",
            at_least=0.01,
            at_most=1,
            hint=tr("The mean section over the longest. Empty: from the sections' lengths."),
            fallback=AUTO,
        ),
    ] = None
    instruction_gamma: Annotated[
        float,
        About(
            tr("The Instruction's factor γ"),
            symbol=tr("γ_I"),
            at_least=0,
            at_most=5,
            hint=tr("The paper that prints this formula does not define γ. Check it before use."),
        ),
    ] = 0.1

    mixed_freight_speed_kmh: Annotated[
        float | None,
        About(
            tr("Freight train's speed"),
            KMH,
            tr("v_f"),
            at_least=5,
            at_most=200,
            hint=TRAIN_SPEED_HINT,
            fallback=AUTO,
        ),
    ] = None
    fast_speed_kmh: Annotated[
        float, About(tr("Fast train's speed"), KMH, tr("v_h"), at_least=5, at_most=400)
    ] = 160
    mixed_freight_length_m: Annotated[
        float | None, _metres(tr("Freight train's length"), tr("L_f"), 10, TRAIN_LENGTH_HINT, AUTO)
    ] = None
    fast_length_m: Annotated[
        float, _metres(tr("Fast train's length"), tr("L_h"), 10, tr("Of one train, not coupled."))
    ] = 160
    fast_route_min: Annotated[
        float,
        _minutes(
            tr("Route set ahead of a fast train"),
            tr("t_ahead"),
            tr("At least 10 min for speeds up to 250 km/h."),
        ),
    ] = 10
    throat_length_m: Annotated[float, _metres(tr("Station throat"), tr("L_throat"), 0)] = 500
    first_block_m: Annotated[
        float, _metres(tr("Block next to the station"), tr("L_first"), 100)
    ] = 2200
    approach_block_m: Annotated[
        float, _metres(tr("Approach block length"), tr("L_block"), 100, tr("1000 to 2200 m."))
    ] = 2200
    approach_blocks: Annotated[
        int,
        About(
            tr("Approach blocks"),
            symbol=tr("k_block"),
            at_least=1,
            at_most=20,
            hint=tr("At least 3."),
        ),
    ] = 3
    joint_to_signal_m: Annotated[
        float, _metres(tr("Insulated joint to signal"), tr("l_joint"), 0)
    ] = 0
