"""An import: files opened once, then read as often as the user changes a choice."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from railcap_engine.files.importing.merge.applying import Origins, apply_table_parts
from railcap_engine.files.importing.readers.opening import OpenedFile
from railcap_engine.files.importing.readers.size_limits import garbage_collection_paused
from railcap_engine.files.importing.remarks import Answers, Level, Remark, RemarkLog
from railcap_engine.files.importing.tables.sheet_reading import FoundTable, SheetReader
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import rejected_entries
from railcap_engine.model.project import Project


@dataclass(frozen=True)
class Outcome:
    project: Project
    """Not to be used while `blocking` has anything."""
    tables: Sequence[FoundTable]
    remarks: Sequence[Remark]
    origins: Origins

    @property
    def blocking(self) -> list[Remark]:
        return [remark for remark in self.remarks if remark.level is Level.BLOCKING]

    def bad_cells(self) -> Iterator[Remark]:
        """The cells that hold no valid value, unless a remark has explained them."""
        explained = {remark.location for remark in self.remarks if remark.level is not Level.NOTE}
        for problem in rejected_entries(self.project):
            location = self.origins.location(problem.place) if problem.place else None
            if location and location not in explained:
                yield Remark(Level.WARNING, problem.message, location)


@garbage_collection_paused()
def import_tables(
    project: Project,
    files: Sequence[OpenedFile],
    answers: Answers | None = None,
    forward: Direction | None = None,
) -> Outcome:
    """The project with the tables of these files, and all that there is to say about them.

    `forward` is the direction from the first station to the last, if it is about to be set.
    """
    log = RemarkLog(answers or {})
    reading = SheetReader(log)
    for file in files:
        reading.add_file(file.name, file.sheets)
    table_parts = (table_part for table in reading.tables for table_part in table.table_parts)
    project, origins = apply_table_parts(project, table_parts, log, forward)
    # A cell may be read twice, for its record and for a total.
    distinct = {(remark.message, remark.location): remark for remark in log.remarks}
    remarks = sorted(distinct.values(), key=lambda remark: remark.level)
    return Outcome(project, reading.tables, remarks, origins)
