"""How the results of mixed traffic move with the speeds, the flight and the number of trains."""

import math
from collections.abc import Sequence
from dataclasses import replace

from railcap_engine.line.capacity import line_capacity
from railcap_engine.line.formulas import freight_pairs
from railcap_engine.line.mixed.coefficients import coefficient
from railcap_engine.line.mixed.flights import coupled_share, overtaking_wait
from railcap_engine.line.mixed.interval import calculated_interval
from railcap_engine.line.mixed.overtaking import Overtaking, overtaking_of
from railcap_engine.line.mixed.study import MixedStudy
from railcap_engine.model.edits import with_settings
from railcap_engine.model.mixed_traffic import DisplacementMethod
from railcap_engine.working import Figure


def interval_by_speed(
    study: MixedStudy, freight_kmh: float, fast_speeds_kmh: Sequence[float]
) -> list[float]:
    """The interval before a fast train at each speed. Here and below, NaN is no result."""
    mixed = study.project.mixed_traffic
    train = study.train._replace(speed=replace(study.train.speed, value=freight_kmh))
    return [
        _number(calculated_interval(mixed.model_copy(update={"fast_speed_kmh": fast_kmh}), train))
        for fast_kmh in fast_speeds_kmh
    ]


def wait_by_flight(study: MixedStudy, coupled: bool, sizes: Sequence[int]) -> list[float]:
    """The wait at an overtaking for each size of the flight."""
    overtaking = _overtaking(study, coupled)
    flights = (overtaking.mixed.model_copy(update={"flight_size": size}) for size in sizes)
    return [_number(overtaking_wait(replace(overtaking, mixed=mixed))) for mixed in flights]


def coefficient_by_trains(
    study: MixedStudy, method: DisplacementMethod, coupled: bool, counts: Sequence[float]
) -> list[float]:
    """ε for each number of high-speed pairs a day. The typed ε only if it is the one in use."""
    overtaking = _overtaking(study, coupled)
    days = [replace(study.trains, value=count) for count in counts]
    if method is not DisplacementMethod.TYPED:
        return [_number(coefficient(method, overtaking, trains)) for trains in days]
    typed, mixed = _number(study.coefficient), study.project.mixed_traffic
    if mixed.couple_fast_trains:
        typed /= coupled_share(study.trains, mixed).value
    return [typed * (coupled_share(n, overtaking.mixed).value if coupled else 1) for n in days]


def freight_by_trains(study: MixedStudy, coupled: bool, counts: Sequence[float]) -> list[float]:
    """The line's freight pairs for each number of high-speed pairs, by the method in use."""
    result = line_capacity(study.project)
    capacity = result.figures.capacity_pairs
    lost, in_use = study.displacement.paths_lost, study.coefficient
    if capacity is None or lost is None or in_use is None:
        return [math.nan] * len(counts)
    room = capacity.value - lost.value + study.trains.value * in_use.value
    caps = [
        freight_pairs(one.freight_cap.value, 0) for one in result.other_limits if one.freight_cap
    ]
    method = study.project.mixed_traffic.displacement_method
    factors = coefficient_by_trains(study, method, coupled, counts)
    return [
        math.nan if math.isnan(factor) else min([freight_pairs(room, count * factor), *caps])
        for count, factor in zip(counts, factors, strict=True)
    ]


def _overtaking(study: MixedStudy, coupled: bool) -> Overtaking:
    mixed = study.project.mixed_traffic
    if coupled == mixed.couple_fast_trains:
        return study.overtaking
    return overtaking_of(with_settings(study.project, couple_fast_trains=coupled))


def _number(found: object) -> float:
    return found.value if isinstance(found, Figure) else math.nan
