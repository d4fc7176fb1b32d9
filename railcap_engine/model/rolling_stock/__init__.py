"""Rolling stock: `locomotives`, `wagons` and the `train` that they make, with `shared_fields`."""

from railcap_engine.model.rolling_stock.locomotives import (
    AMPERES,
    CELSIUS,
    Adhesion,
    EffortPoint,
    HeatingPoint,
    Locomotive,
    LocomotiveResistance,
)
from railcap_engine.model.rolling_stock.train import (
    METRES_PER_S2,
    BrakeShoes,
    Rails,
    ResistanceSet,
    RollingStock,
    SpeedByMass,
)
from railcap_engine.model.rolling_stock.wagons import (
    ReadyMix,
    RunningGear,
    ShareBasis,
    WagonShare,
    WagonType,
)

__all__ = [
    "AMPERES",
    "CELSIUS",
    "METRES_PER_S2",
    "Adhesion",
    "BrakeShoes",
    "EffortPoint",
    "HeatingPoint",
    "Locomotive",
    "LocomotiveResistance",
    "Rails",
    "ReadyMix",
    "ResistanceSet",
    "RollingStock",
    "RunningGear",
    "ShareBasis",
    "SpeedByMass",
    "WagonShare",
    "WagonType",
]
