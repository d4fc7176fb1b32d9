"""The names that a cell may hold, where it must match something named elsewhere."""

from collections.abc import Iterable, Iterator

from railcap_engine.model.fields.declaration import Field, Record
from railcap_engine.model.problems import Place
from railcap_engine.model.project import Project
from railcap_engine.model.schema import keys_of, tables
from railcap_engine.model.station_logs import StudyRow
from railcap_engine.station.study import study_names
from railcap_engine.traction.train.bundled_locomotives import bundled_locomotives, name_key

# These hold such a name too, but may also be free text, so no rename follows them.
_OFFERED = {("fleet", "name"): "locomotive", ("other_limits", "study"): "study"}


def kind_named(place: Place, field: Field) -> str:
    """The kind of thing whose names the cell's list offers. Empty if it has no such list."""
    if place.key == "sections":  # they are where stations get their names
        return ""
    return field.about.refers_to or _OFFERED.get((place.key, field.name), "")


def names_offered(project: Project, place: Place, field: Field, row: Record | None) -> list[str]:
    """A station's row is offered only the names of its own station."""
    thing = kind_named(place, field)
    names: Iterable[str] = _declared(project, place, thing, row) if thing else ()
    if thing == "study":
        names = study_names(project.station_studies)
    elif thing == "locomotive":
        known: dict[str, str] = {}
        for name in (*names, *(locomotive.name for locomotive in bundled_locomotives())):
            known.setdefault(name_key(name), name)
        names = known.values()
    return [name for name in dict.fromkeys(names) if name]


def _declared(project: Project, place: Place, thing: str, row: Record | None) -> Iterator[str]:
    # A loop that is only planned is offered only where plans are made.
    is_planning = place.key in keys_of("planning")
    study = getattr(row, "study", "") if isinstance(row, StudyRow) else None
    for table in tables().values():
        if table.group == "planning" and not is_planning:
            continue
        for name in (name for name, field in table.fields.items() if field.about.names == thing):
            for other in table.rows(project):
                if study is None or getattr(other, "study", study) == study:
                    yield getattr(other, name)
