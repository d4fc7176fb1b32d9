"""The interval before a fast train, from the block lengths and the speeds."""

from collections.abc import Iterator

from railcap_engine.expressions import expression_of
from railcap_engine.i18n import tr
from railcap_engine.line.mixed import formulas
from railcap_engine.line.mixed.freight import OvertakenTrain
from railcap_engine.model.fields.units import METRES, MIN
from railcap_engine.model.mixed_traffic import MixedTraffic
from railcap_engine.model.problems import Place, Problem, error
from railcap_engine.working import RASULOV_MIXED_TRAFFIC, Figure, calculated, given

FASTEST_KMH = 250
_LEAST_ROUTE_MIN = 10
_FEWEST_BLOCKS = 3
_BLOCK_LENGTHS_M = (1000, 2200)


def interval_problems(mixed: MixedTraffic, train: OvertakenTrain) -> Iterator[Problem]:
    """What lies outside the formula's range."""
    if mixed.fast_speed_kmh <= train.speed.value:
        message = tr("The fast train must be faster than the freight train. Check both speeds.")
        yield error(message, Place("fast_speed_kmh"))
    if mixed.fast_speed_kmh > FASTEST_KMH:
        message = tr("The formula holds up to 250 km/h. Above that, type the interval instead.")
        yield error(message, Place("fast_speed_kmh"))
    if mixed.fast_route_min < _LEAST_ROUTE_MIN:
        message = tr("The route must be set at least 10 min ahead. Type 10 or more.")
        yield error(message, Place("fast_route_min"))
    if mixed.approach_blocks < _FEWEST_BLOCKS:
        message = tr("The fast train must be at least 3 blocks away. Type 3 or more.")
        yield error(message, Place("approach_blocks"))
    if not _BLOCK_LENGTHS_M[0] <= mixed.approach_block_m <= _BLOCK_LENGTHS_M[1]:
        message = tr(
            "The formula holds for blocks of 1000 to 2200 m. For others, type the interval instead."
        )
        yield error(message, Place("approach_block_m"))
    if mixed.joint_to_signal_m >= mixed.first_block_m:
        message = tr("This must be shorter than the block next to the station. Check both.")
        yield error(message, Place("joint_to_signal_m"))


def calculated_interval(mixed: MixedTraffic, train: OvertakenTrain) -> Figure | None:
    """None outside the formula's range."""
    if any(interval_problems(mixed, train)):
        return None
    throat = given(mixed, "throat_length_m")
    inputs = {
        "route": given(mixed, "fast_route_min"),
        "entry": _entry(mixed, throat),
        "freight": train.speed,
        "approach": _approach(mixed, throat, train.length),
        "fast": given(mixed, "fast_speed_kmh"),
    }
    return calculated(
        tr("Interval before a fast train, calculated"),
        tr("I_arr"),
        MIN,
        expression_of(formulas.before_fast_min, *inputs),
        inputs,
        RASULOV_MIXED_TRAFFIC,
        decimals=2,
    )


def _entry(mixed: MixedTraffic, throat: Figure) -> Figure:
    first, joint = given(mixed, "first_block_m"), given(mixed, "joint_to_signal_m")
    return calculated(
        tr("The freight train's run into the station"),
        "L_1",
        METRES,
        "throat + first - joint",
        {"throat": throat, "first": first, "joint": joint},
        RASULOV_MIXED_TRAFFIC,
    )


def _approach(mixed: MixedTraffic, throat: Figure, freight: Figure) -> Figure:
    blocks, block = given(mixed, "approach_blocks"), given(mixed, "approach_block_m")
    fast = given(mixed, "fast_length_m")
    coupled = mixed.couple_fast_trains
    return calculated(
        tr("The fast train's approach"),
        "L_2",
        METRES,
        f"throat + blocks * block + (freight + {'2 * fast' if coupled else 'fast'}) / 2",
        {"throat": throat, "blocks": blocks, "block": block, "freight": freight, "fast": fast},
        RASULOV_MIXED_TRAFFIC,
        note=tr("A coupled train is twice as long.") if coupled else None,
    )
