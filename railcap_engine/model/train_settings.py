"""The pages' own settings of the freight train, which override what the train itself gives."""

from railcap_engine.caching import FrozenDict
from railcap_engine.i18n import tr
from railcap_engine.model.fields.declaration import Record

TRAIN_LENGTH_HINT = tr("Empty: the freight train's, or with no train the tracks' useful length.")
TRAIN_SPEED_HINT = tr("Empty: the freight train's top speed, or with no train 70 km/h.")
USUAL_VALUES: FrozenDict[str, float] = FrozenDict(
    main_track_speed_kmh=70,
    loop_speed_kmh=50,
    crossing_length_even_m=850,
    crossing_length_odd_m=850,
    mixed_freight_speed_kmh=70,
    mixed_freight_length_m=850,
    log_wagon_length_m=14.0,
)
"""What holds where nothing is typed and nothing is known of the train or the tracks."""


def entered_keys(group: Record) -> set[str]:
    """The settings and tables that show that the group's subject is being studied.

    A usual value does not, since every project of the first release stores them all.
    """
    blank = type(group)()
    values = ((key, getattr(group, key)) for key in type(group).model_fields)
    return {
        key for key, value in values if value not in (getattr(blank, key), USUAL_VALUES.get(key))
    }
