"""Edits that copy bundled data into the project, in the user's language and still labelled."""

from railcap_engine.i18n import Label, translate
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.fields.values import fold
from railcap_engine.model.project import Caveat, Project
from railcap_engine.model.rolling_stock import Locomotive, ReadyMix, ShareBasis, WagonType
from railcap_engine.traction.train.bundled_locomotives import bundled_tables, name_key
from railcap_engine.traction.train.bundled_wagons import bundled_mix, bundled_wagon_types


def with_locomotive(project: Project, bundled: Locomotive) -> Project:
    rows = [*project.rolling_stock.locomotives, bundled.replace(status=translate(bundled.status))]
    return with_rows(project, "locomotives", rows)


def with_tables(project: Project, bundled: Locomotive) -> Project:
    """Each of its tables that the project has no rows for."""
    status, efforts, heating = bundled_tables(bundled.name)
    for key, points in (("efforts", efforts), ("motor_heating", heating)):
        rows = getattr(project.rolling_stock, key)
        if points and all(name_key(row.locomotive) != name_key(bundled.name) for row in rows):
            project = with_rows(project, key, [*rows, *points])
            project = _with_caveat(project, key, f"{bundled.name}: {status}")
    return project


def with_wagon_type(project: Project, bundled: WagonType) -> Project:
    """It takes the place of a type of the same name."""
    copy = bundled.replace(name=translate(bundled.name), status=translate(bundled.status))
    others = [row for row in project.rolling_stock.wagon_types if fold(row.name) != fold(copy.name)]
    return with_rows(project, "wagon_types", [*others, copy])


def with_mix_rows(project: Project, choice: ReadyMix) -> Project:
    """The ready mix as rows of the Wagon mix table, with their types."""
    status, wagons = bundled_mix(choice)
    for wagon_type in bundled_wagon_types():
        if any(row.name == wagon_type.name for row in wagons):
            project = with_wagon_type(project, wagon_type)
    project = with_rows(project, "wagons", [w.replace(name=translate(w.name)) for w in wagons])
    project = with_settings(project, ready_mix=None, wagon_shares=ShareBasis.COUNT)
    return _with_caveat(project, "wagons", status)


def _with_caveat(project: Project, subject: str, text: Label) -> Project:
    caveats = (*project.description.caveats, Caveat(subject=subject, text=str(text)))
    return with_rows(project, "caveats", dict.fromkeys(caveats))
