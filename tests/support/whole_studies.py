"""Random projects that have every part of a study, each with likely values."""

import random
from itertools import pairwise

from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Section, Station
from railcap_engine.model.other_limits import OtherLimit
from railcap_engine.model.scenario import Demand, NoBuilding
from railcap_engine.model.station import Facility
from railcap_engine.model.traffic import FleetShare, TrainFlow
from tests.support.trains import freight, on


def whole_study(seed):
    """The seed's remainders turn the rarer features on, so that a few seeds cover them all."""
    chance = random.Random(seed)
    pick, names = chance.choice, [f"S{n}" for n in range(chance.randint(3, 5))]
    sections = [
        Section(
            from_station=start,
            to_station=end,
            length_km=6,
            even_min=chance.randint(12, 34),
            odd_min=chance.randint(12, 34),
            main_tracks=pick([None, None, None, 2]),
            block=pick([None, None, "automatic"]),
        )
        for start, end in pairwise(names)
    ]
    project = with_rows(freight("2TE10M" if seed % 3 == 0 else "VL80S"), "sections", sections)
    length_m = pick([None, 850, 1050])
    stations = [Station(name=n, tracks=pick([2, 3, 4, 4]), useful_length_m=length_m) for n in names]
    flows = [TrainFlow(category="passenger", pairs=chance.randint(0, 4), displacement=1.4)]
    if seed % 4 == 1:
        flows.append(TrainFlow(category="freight", pairs=chance.randint(8, 22)))
    low_mt = chance.randint(8, 26)
    forecast = [
        Demand(year=2030, demand_mt=low_mt),
        Demand(year=2036, demand_mt=low_mt + 12, high_demand_mt=pick([None, low_mt + 20])),
    ]
    tables = {"stations": stations, "flows": flows, "forecast": forecast}
    if seed % 5 == 2:
        tables["other_limits"] = [OtherLimit(name="P", kind="power supply", pairs=pick([14, 19]))]
    if seed % 5 == 3:
        park = {"tracks": 2, "breaks_min": 120, "time_per_train_min": 100, "wagons_per_train": 50}
        tables["facilities"] = [Facility(name="Park", kind="park", **park)]
        tables["other_limits"] = [OtherLimit(name="S1", kind="station", facility="Park")]
    if seed % 7 == 4:
        tables["fleet"] = [
            FleetShare(name="VL80S", share_percent=60, mass_even_t=3400, mass_odd_t=3000),
            FleetShare(name="2TE10M", share_percent=40, mass_even_t=2800, mass_odd_t=2600),
        ]
    if seed % 6 == 5:
        tables["no_building"] = [NoBuilding(from_station="S0", to_station="S1")]
    for key, rows in tables.items():
        project = with_rows(project, key, rows)
    project = with_settings(
        project,
        mass_even_t=chance.randrange(2400, 3600, 100),
        mass_odd_t=chance.randrange(2400, 3600, 100),
        demand_mt=pick([None, low_mt, low_mt + 5]),
        scheme=pick(["chain", "chain", "best", "III"]),
        forward=pick(["even", "odd"]),
        unpaired_ratio=pick([1, 1, 0.7]),
        plan_for_high_demand=pick([False, True]),
    )
    if seed % 4 < 2:
        return with_settings(project, grade_even=pick([4, 9]), grade_odd=pick([4, 9]))
    project = on(project, *((6000, pick([-5, 0, 4, 7]), pick([25, 40])) for _ in sections))
    return with_settings(project, running_times="calculated" if seed % 4 == 3 else "typed")
