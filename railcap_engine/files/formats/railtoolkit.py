"""railtoolkit trains, vehicles and running paths, as TrainRuns.jl reads them."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from statistics import fmean
from typing import Any, Literal

import pydantic

from railcap_engine.files.formats.documents import (
    DocumentPart,
    check_rising,
    checking,
    load_document,
    refusal,
    with_caveats,
)
from railcap_engine.files.inputs import Format
from railcap_engine.i18n import Label, tr
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import TractionKind
from railcap_engine.model.profile import GradeTaken, ProfileElement
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import (
    Adhesion,
    EffortPoint,
    Locomotive,
    RollingStock,
    RunningGear,
    WagonShare,
    WagonType,
)

_SCHEMA_VERSIONS = {
    "trains": ("2022.05",),
    "vehicles": ("2022.05",),
    "paths": ("2022.05", "2024.07"),
}
_GRAVITY_MS2 = 9.80665
_HEAD_WIND_KMH = 15
_FREIGHT_BRAKING_MS2, _PASSENGER_BRAKING_MS2 = 0.225, 0.375
_UNIT_ROTATION, _WAGON_ROTATION = 1.09, 1.06
_AXLE_LOAD_T = 25  # the files give no axles; with their own resistance, little rests on them


class _Vehicle(DocumentPart):
    id: str
    vehicle_type: Literal["freight", "passenger", "traction unit", "multiple unit"]
    power_type: str = "electric"
    length: pydantic.PositiveFloat
    mass: pydantic.PositiveFloat
    load_limit: pydantic.NonNegativeFloat = 0
    mass_traction: pydantic.NonNegativeFloat | None = None
    speed_limit: pydantic.PositiveFloat | None = None
    a_braking: float | None = None
    rotation_mass: pydantic.PositiveFloat | None = None
    base_resistance: float = 0
    rolling_resistance: float = 0
    air_resistance: float = 0
    tractive_effort: list[tuple[float, float]] = pydantic.Field(default_factory=list)

    @property
    def pulls(self) -> bool:
        return self.vehicle_type in ("traction unit", "multiple unit")

    @property
    def loaded_t(self) -> float:
        return self.mass + self.load_limit

    @property
    def rotation(self) -> float:
        return self.rotation_mass or (_UNIT_ROTATION if self.pulls else _WAGON_ROTATION)


class _Train(DocumentPart):
    formation: list[str]


class _Trains(DocumentPart):
    trains: list[_Train] = pydantic.Field(min_length=1)


class _Vehicles(DocumentPart):
    vehicles: list[_Vehicle] = pydantic.Field(default_factory=list)


class _Path(DocumentPart):
    characteristic_sections: list[tuple[float, float, float]] = pydantic.Field(min_length=2)

    @pydantic.field_validator("characteristic_sections", mode="before")
    @classmethod
    def _as_rows(cls, sections: object) -> object:
        """Schema 2024.07 names the values, and may leave out one that does not change."""
        if not isinstance(sections, list) or not all(isinstance(s, dict) for s in sections):
            return sections
        rows = []
        last: dict[str, object] = {}
        for section in sections:
            last |= section
            given = (section.get("position"), last.get("speed"), last.get("resistance"))
            rows.append(given[: given.index(None)] if None in given else given)
        return rows


class _Paths(DocumentPart):
    paths: list[_Path] = pydantic.Field(min_length=1)


def read_railtoolkit(paths: Sequence[Path], project: Project) -> Project:
    """Adds a train and a path. The conventions of the run come with the train.

    A train's vehicles may be in its own file or in any of the others.
    """
    documents = {path: _document(path) for path in paths}
    vehicles = {}
    for path, document in documents.items():
        with checking(path):
            vehicles[path] = _Vehicles.model_validate(document).vehicles
    if not any("trains" in document for document in documents.values()):
        for path in (path for path, document in documents.items() if "paths" not in document):
            message = tr("It has only vehicles. Import it together with the file of their train.")
            raise refusal(path, message)
    for path, document in documents.items():
        with checking(path):
            if "paths" in document:
                project = _with_path(project, path, _Paths.model_validate(document).paths)
            if "trains" in document:
                project = _with_train(project, path, _Trains.model_validate(document), vehicles)
    return project


def _document(path: Path) -> dict[str, Any]:
    import yaml

    document = load_document(path, yaml.safe_load, yaml.YAMLError)
    parts = [key for key in _SCHEMA_VERSIONS if key in document]
    # Early versions had other keys, so the version is the likelier cause of a missing one.
    for known in [_SCHEMA_VERSIONS[key] for key in parts] or [_SCHEMA_VERSIONS["paths"]]:
        if (version := document.get("schema_version")) is not None and str(version) not in known:
            message = tr(
                "Version {version} of the schema is not read. Convert the file to {known}.",
                version=str(version)[:20] if isinstance(version, str | float | int) else "…",
                known=known[-1],
            )
            raise refusal(path, "schema_version", message)
    if not parts:
        raise refusal(path, tr("It has no “trains” and no “paths”. Use a railtoolkit file."))
    return document


def _vehicle(path: Path, name: str, vehicles: Mapping[Path, Sequence[_Vehicle]]) -> _Vehicle:
    """The train's own file has the last word."""
    found = {file: v for file, listed in vehicles.items() for v in listed if v.id == name}
    if path in found:
        return found[path]
    if not found:
        message = tr(
            "“{name}” is not among the vehicles. Import its file together with this one.", name=name
        )
        raise refusal(path, "formation", message)
    first, *others = found
    if other := next((file for file in others if found[file] != found[first]), None):
        message = tr(
            "“{name}” is given differently in {first} and {second}. Import only one of the two.",
            name=name,
            first=first.name,
            second=other.name,
        )
        raise refusal(path, "formation", message)
    return found[first]


def _only_first(path: Path, count: int) -> list[Label]:
    note = tr("{file} holds {count} entries; the first was read.", file=path.name, count=count)
    return [note] if count > 1 else []


def _with_path(project: Project, path: Path, paths: Sequence[_Path]) -> Project:
    rows, key = paths[0].characteristic_sections, "characteristic_sections"
    check_rising(path, key, [row[0] for row in rows])
    elements = []
    for number, ((start_m, limit, grade), (end_m, _, _)) in enumerate(pairwise(rows), 1):
        with checking(path, key, str(number)):
            length_m = round(end_m - start_m, 6)
            elements.append(ProfileElement(length_m=length_m, grade=grade, speed_limit_kmh=limit))
    project = with_caveats(project, ["profile_elements"], _only_first(path, len(paths)))
    return with_rows(project, "profile_elements", elements)


def _with_train(
    project: Project, path: Path, file: _Trains, listed: Mapping[Path, Sequence[_Vehicle]]
) -> Project:
    formation = file.trains[0].formation
    known = {name: _vehicle(path, name, listed) for name in dict.fromkeys(formation)}
    vehicles = [known[name] for name in formation]
    units = Counter(vehicle.id for vehicle in vehicles if vehicle.pulls).most_common()
    if not units or sum(count for _, count in units[1:]) > 1:
        message = tr("A train needs traction units of one type, and at most one more of another.")
        raise refusal(path, "formation", message)
    head, wagons = known[units[0][0]], [vehicle for vehicle in vehicles if not vehicle.pulls]
    is_passenger = any(v.vehicle_type in ("passenger", "multiple unit") for v in vehicles)
    usual_braking = _PASSENGER_BRAKING_MS2 if is_passenger else _FREIGHT_BRAKING_MS2
    types, shares = _wagons(path, wagons, is_passenger)
    stock = RollingStock(
        locomotive_count=units[0][1],
        pusher=units[1][0] if units[1:] else "",
        without_wagons=not wagons,
        gravity_ms2=_GRAVITY_MS2,
        rotating_mass_factor=fmean([v.rotation for v in vehicles], [v.mass for v in vehicles]),
        train_speed_kmh=min((v.speed_limit for v in vehicles if v.speed_limit), default=None),
        deceleration_ms2=abs(head.a_braking or usual_braking),
        locomotives=tuple(_locomotive(path, known[name]) for name, _ in units),
        efforts=tuple(point for name, _ in units for point in _efforts(path, known[name])),
        wagon_types=types,
        wagons=shares,
    )
    tables = ["locomotives", "efforts", "wagon_types", "wagons", "speed_by_mass"]
    project = with_caveats(project, tables, _only_first(path, len(file.trains)))
    forward = project.line.forward  # a path runs one way
    masses = {
        f"mass_{forward}_t": sum(wagon.loaded_t for wagon in wagons) or None,
        f"mass_{forward.opposite}_t": None,
    }
    return with_settings(
        project.model_copy(update={"rolling_stock": stock}),
        grade_taken=GradeTaken.FRONT,
        descent_limit=False,
        descent_allowance=False,
        **masses,
    )


def _terms(base: float, rolling: float, air: float, wind_kmh: float) -> dict[str, float]:
    """base + rolling·v/100 + air·((v + wind)/100)² as A + B·v + C·v²."""
    return {
        "resistance_a": base + air * wind_kmh**2 / 100**2,
        "resistance_b": rolling / 100 + air * 2 * wind_kmh / 100**2,
        "resistance_c": air / 100**2,
    }


def _locomotive(path: Path, unit: _Vehicle) -> Locomotive:
    driven_t = unit.mass if unit.mass_traction is None else unit.mass_traction
    base = unit.base_resistance * driven_t + unit.rolling_resistance * (unit.mass - driven_t)
    # Its resistance goes with its empty mass, while ours is for each tonne that it weighs.
    air = unit.air_resistance * unit.mass
    with checking(path, unit.id):
        return Locomotive(
            name=unit.id,
            traction=TractionKind.ELECTRIC
            if unit.power_type == "electric"
            else TractionKind.DIESEL,
            mass_t=unit.loaded_t,
            length_m=unit.length,
            top_speed_kmh=unit.speed_limit,
            adhesion=Adhesion.NONE,
        ).replace(**_terms(base / unit.loaded_t, 0, air / unit.loaded_t, _HEAD_WIND_KMH))


def _efforts(path: Path, unit: _Vehicle) -> list[EffortPoint]:
    if not unit.tractive_effort:
        raise refusal(path, f"{unit.id} → tractive_effort", tr("The value is missing. Fill it in."))
    with checking(path, unit.id, "tractive_effort"):
        return [
            EffortPoint(locomotive=unit.id, speed_kmh=speed, effort_kn=newtons / 1000)
            for speed, newtons in unit.tractive_effort
        ]


def _wagons(
    path: Path, wagons: Sequence[_Vehicle], is_passenger: bool
) -> tuple[tuple[WagonType, ...], tuple[WagonShare, ...]]:
    if not wagons:
        return (), ()
    terms = _terms(
        fmean(wagon.base_resistance for wagon in wagons),
        fmean(wagon.rolling_resistance for wagon in wagons) if is_passenger else 0,
        fmean(wagon.air_resistance for wagon in wagons),
        _HEAD_WIND_KMH if is_passenger else 0,
    )
    gear = RunningGear.COACH if is_passenger else RunningGear.ROLLER
    counts, types, shares = Counter(wagon.id for wagon in wagons), [], []
    for name, wagon in {wagon.id: wagon for wagon in wagons}.items():
        axles = max(4, 2 * math.ceil(wagon.loaded_t / _AXLE_LOAD_T / 2))
        with checking(path, name):
            types.append(WagonType(name=name, running_gear=gear).replace(**terms))
            shares.append(
                WagonShare(
                    name=name,
                    share_percent=100 * counts[name] / len(wagons),
                    axles=axles,
                    axle_load_t=wagon.loaded_t / axles,
                    length_m=wagon.length,
                    tare_t=wagon.mass,
                )
            )
    return tuple(types), tuple(shares)


FORMAT = Format((".yaml", ".yml"), read_railtoolkit)
