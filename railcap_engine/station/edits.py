"""Edits that reach across a study's tables. Each returns a new project."""

from collections.abc import Callable, Collection
from typing import Any

from railcap_engine.model.edits import with_rows
from railcap_engine.model.problems import Place
from railcap_engine.model.project import Project
from railcap_engine.model.schema import tables
from railcap_engine.model.station import VariantSwitch
from railcap_engine.station.operations import items_of, train_kind_of
from railcap_engine.station.study import name_key, pick_study, study_tables


def _with_study_rows(project: Project, study: str, change: Callable[[str, Any], Any]) -> Project:
    """`change(table key, row)` gives each row of the study anew, or None to drop it."""
    for key in study_tables():
        before: tuple[Any, ...] = tables()[key].rows(project)
        changed = (change(key, row) if row.study == study else row for row in before)
        project = with_rows(project, key, (row for row in changed if row is not None))
    return project


def rename_study(project: Project, old: str, new: str) -> Project:
    """If there is a study of the new name, the two become one."""
    limits = project.limits.other_limits
    moved = (row.replace(study=new) if old and row.study == old else row for row in limits)
    project = with_rows(project, "other_limits", moved)
    return _with_study_rows(project, old, lambda _, row: row.model_copy(update={"study": new}))


def delete_study(project: Project, study: str) -> Project:
    return _with_study_rows(project, study, lambda *_: None)


def rename_facility(project: Project, study: str, old: str, new: str) -> Project:
    """Rename a facility in both its rows, its lists, its tracks, the logs and the limits."""

    def renamed(key: str, row: Any) -> Any:
        update = {
            name: new
            for name, field in tables()[key].fields.items()
            if "facility" in (field.about.names, field.about.refers_to)
            and name_key(getattr(row, name)) == name_key(old)
        }
        return row.model_copy(update=update) if update else row

    # A limit with no study of its own means the one study that has a facility of that name.
    is_elsewhere = any(
        row.study != study and name_key(row.name) == name_key(old)
        for row in project.station_studies.facilities
    )
    limits = (
        renamed("other_limits", row)
        if row.study == study or not (row.study or is_elsewhere)
        else row
        for row in project.limits.other_limits
    )
    return _with_study_rows(with_rows(project, "other_limits", limits), study, renamed)


def with_switched_off(project: Project, study: str, off: Collection[Place]) -> Project:
    """Switch off the study's operations and breaks at these places, and all its others on."""
    for key in ("operations", "facility_breaks"):
        rows: list[Any] = list(tables()[key].rows(project))
        for index, row in enumerate(rows):
            if row.study == study and row.counted == (Place(key, index) in off):
                rows[index] = row.replace(counted=not row.counted)
        project = with_rows(project, key, rows)
    return project


def keep_variant(project: Project, study: str, name: str) -> Project:
    """Keep what is switched off now under a name, in place of any variant of that name."""
    switches = [
        VariantSwitch(
            variant=name,
            facility=item.record.facility,
            switched_off=item.record.name,
            train_kind=train_kind_of(item),
            study=study,
        )
        for item in items_of(pick_study(project.station_studies, study))
        if not item.record.counted
    ]
    others = delete_variant(project, study, name).station_studies.station_variants
    own = switches or [VariantSwitch(variant=name, study=study)]
    return with_rows(project, "station_variants", [*others, *own])


def delete_variant(project: Project, study: str, name: str) -> Project:
    kept = (
        row
        for row in project.station_studies.station_variants
        if (row.study, name_key(row.variant)) != (study, name_key(name))
    )
    return with_rows(project, "station_variants", kept)
