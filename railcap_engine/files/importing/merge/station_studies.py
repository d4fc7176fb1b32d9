"""A station's table replaces only that station's rows; a project may study several."""

from collections.abc import Sequence

from railcap_engine.model.fields.declaration import Record
from railcap_engine.model.project import Project
from railcap_engine.model.schema import tables

STUDY = "study"


def study_of(record: Record) -> str:
    return str(getattr(record, STUDY, ""))


def studies_in(project: Project) -> list[str]:
    own = (table for table in tables().values() if STUDY in table.fields)
    return list(dict.fromkeys(study_of(row) for table in own for row in table.rows(project)))


def of_other_studies(old: Sequence[Record], new: Sequence[Record]) -> list[Record]:
    """The rows that `new` leaves in place: none, in a table that is not a station's."""
    replaced = set(map(study_of, new))
    return [row for row in old if study_of(row) not in replaced]
