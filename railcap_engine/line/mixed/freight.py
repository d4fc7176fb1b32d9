"""The freight train that a fast train overtakes: as typed, or else the project's."""

from typing import NamedTuple

from railcap_engine.model.project import Project
from railcap_engine.model.train_settings import USUAL_VALUES
from railcap_engine.traction.train.freight_train import length_in_use, setting_or_train, train_speed
from railcap_engine.working import Figure


class OvertakenTrain(NamedTuple):
    speed: Figure
    length: Figure


def overtaken_train(project: Project) -> OvertakenTrain:
    """The slowest speed and the greatest length of the two directions: they need the most time."""
    mixed, key = project.mixed_traffic, "mixed_freight_speed_kmh"
    return OvertakenTrain(
        setting_or_train(mixed, key, train_speed(project), USUAL_VALUES[key]),
        length_in_use(project, mixed, "mixed_freight_length_m"),
    )
