"""Projects for the station tests."""

import random

from railcap_engine.files.inputs import read_inputs
from railcap_engine.model.project import Project
from railcap_engine.model.station import Facility, StationStudies
from railcap_engine.model.station_logs import LoggedTrain, StationTrack
from tests.support.paths import TEST_DATA

DATA = TEST_DATA / "station"


def station_q(*names):
    return read_inputs([DATA / f"{name}.csv" for name in names]).project


def project_of(**members):
    return Project(station_studies=StationStudies(**members))


def facility(name, kind, time=None, wagons=50, **cells):
    return Facility(name=name, kind=kind, time_per_train_min=time, wagons_per_train=wagons, **cells)


def minutes(clock):
    if clock is None:
        return None
    hours, rest = clock.split(":")
    return int(hours) * 60 + int(rest)


def train(number, arrival, departure, track="1", park="A", **cells):
    times = {"arrival": minutes(arrival), "departure": minutes(departure)}
    return LoggedTrain(train=number, track=track, park=park, **times, **cells)


def long_log(rows, track_count):
    """Trains at random hours, so that most overlap. Every tenth dwell is misrecorded."""
    chance = random.Random(1)
    tracks = [
        StationTrack(park=f"Park {n // 20}", track=str(n), useful_length_m=850)
        for n in range(track_count)
    ]
    log = []
    for row in range(rows):
        track, arrival, dwell = (
            chance.choice(tracks),
            chance.randrange(1440),
            chance.randrange(5, 240),
        )
        log.append(
            LoggedTrain(
                park=track.park,
                track=track.track,
                train=str(2000 + row),
                arrival=arrival,
                departure=(arrival + dwell) % 1440,
                dwell_min=dwell + 15 * (row % 10 == 0),
                train_type=chance.choice(["Through (A)", "Section (B)", "Pick-up"]),
                wagons=chance.randrange(30, 64),
            )
        )
    return project_of(station_tracks=tracks, train_log=log)
