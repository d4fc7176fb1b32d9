"""What an import leaves in place: other stations' rows, and the notes on unchanged data.

A note such as "illustrative" goes when the data that it speaks of is replaced.
"""

from collections.abc import Sequence

from railcap_engine.model.fields.declaration import Record
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings, tables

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


def without_stale_caveats(before: Project, after: Project) -> Project:
    """`after` with the old notes on data that has not changed, and the notes that came with it."""
    old, new = before.description.caveats, after.description.caveats
    kept = [c for c in old if _remains(before, after, c.subject)]
    is_extended = all(caveat in new for caveat in old)
    added = [caveat for caveat in new if caveat not in (old if is_extended else kept)]
    return tables()["caveats"].with_rows(after, [*kept, *added])


def _remains(before: Project, after: Project, key: str) -> bool:
    """The data is as it was; or, in a station's table, the rows of some one study are."""
    if _data(before, key) == _data(after, key):
        return True
    old, new = (tables()[key].rows(p) if key in tables() else () for p in (before, after))
    return any(
        [row for row in old if study_of(row) == study] == [r for r in new if study_of(r) == study]
        for study in set(map(study_of, old))
    )


def _data(project: Project, key: str) -> object:
    if key in settings():
        return settings()[key].value(project)
    rows = tables()[key].rows(project) if key in tables() else ()
    if key == "stations":  # the sections list their stations here, which changes no data
        return {row for row in rows if not row.model_copy(update={"name": ""}).is_blank}
    return rows
