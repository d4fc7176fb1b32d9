"""A range pasted into a grid with its headings, which is read as an import is."""

from collections.abc import Mapping, Sequence

from PySide6.QtWidgets import QWidget

from railcap_engine.files.importing.detection.table_search import TableHeader
from railcap_engine.files.importing.headings.header_rows import is_figure
from railcap_engine.files.importing.headings.table_kinds import SECTIONS
from railcap_engine.files.importing.importer import Outcome, import_tables
from railcap_engine.files.importing.readers.opening import OpenedFile, open_pasted
from railcap_engine.files.importing.readers.worksheet import Worksheet, filled_cells
from railcap_engine.files.importing.remarks import Level
from railcap_engine.i18n import tr
from railcap_engine.model.edits import with_rows
from railcap_engine.model.fields.declaration import Field, Kind, Record
from railcap_engine.model.project import Project
from railcap_gui.grids import clipboard
from railcap_gui.grids.table_model import TableModel
from railcap_gui.shell.importing.preview import ImportPreview
from railcap_gui.widgets.common import tell

QUICK_BYTES = 30_000
"""A smaller input is read before a progress bar could be seen."""

_SAMPLE_ROWS = 20


def has_headings(rows: Sequence[Sequence[str]], fields: Sequence[Field]) -> bool:
    """`fields` are the grid's columns that the range would fall into, cell for cell."""
    headers = _headers(rows)
    if not headers or any(header.table_kind for header in headers):
        return bool(headers)
    # Headings that make no whole table must not go in by position either: even and odd could swap.
    numeric = (
        text
        for text, field in zip(rows[0], fields, strict=False)
        if field.kind in (Kind.NUMBER, Kind.WHOLE)
    )
    return any(map(str.isalpha, "".join(numeric))) and not any(
        map(is_figure, filter(None, rows[0]))
    )


def _headers(rows: Sequence[Sequence[str]]) -> list[TableHeader]:
    """The rows of headings that the reader finds at the top of a range."""
    sample = dict(enumerate(filter(None, map(filled_cells, rows[:_SAMPLE_ROWS]))))
    file = OpenedFile("", [Worksheet("", "", sample, separator="\t")])
    headers = (table.header for table in import_tables(Project(), [file]).tables)
    return [header for header in headers if header.heading_area.rows and not header.sheet.is_turned]


def paste_table(parent: QWidget, model: TableModel, is_at_end: bool) -> None:
    """At the grid's end the rows are added; elsewhere they replace those that the grid shows."""
    session, table, text = model.session, model.table, clipboard.pasted_text()
    before, records = session.project, table.rows(session.project)
    shown = {model.table_row(row) for row in range(model.rowCount() - 1)}
    kept = [record for row, record in enumerate(records) if is_at_end or row not in shown]
    kinds = (header.table_kind for header in _headers(clipboard.pasted_rows()))
    # An import replaces a whole table, so rows for a part of one are read by themselves.
    is_part = bool(kept or model.fixed_values) and any(
        kind and kind.key == table.key for kind in kinds
    )
    start = (
        before if not is_part else Project() if model.fixed_values else table.with_rows(before, ())
    )
    preview = ImportPreview(parent.window(), session.jobs, start, lambda project: project)
    preview.keep_box.hide()
    name = str(tr("Clipboard"))
    preview.read(lambda: [open_pasted(text, name)], in_background=len(text) > QUICK_BYTES)
    needs_no_look = len(kept) == len(records) and _is_plain(preview.outcome, table.key)
    is_accepted = preview.refusal is None and (needs_no_look or preview.exec())
    preview.deleteLater()
    if preview.refusal:
        tell(parent, str(preview.refusal))
    elif is_accepted and preview.outcome:
        project = preview.outcome.project
        if is_part and not _is_only(preview.outcome, table.key, start):
            message = tr(
                "The range holds more than rows for this table, so it was not pasted. "
                "Use File → Import from the clipboard."
            )
            tell(parent, str(message))
            return
        if is_part:
            pasted = (_filled(record, model.fixed_values) for record in table.rows(project))
            project = with_rows(before, table.key, [*kept, *pasted])
        session.edit(project, tr("Paste"))
        session.status.emit(str(tr("Pasted by the headings. Undo takes it all back.")))


def _is_only(outcome: Outcome, key: str, start: Project) -> bool:
    makes_scenario = outcome.project.planning.scenario_names() != start.planning.scenario_names()
    return list(outcome.origins.tables) == [key] and not (key == SECTIONS and makes_scenario)


def _is_plain(outcome: Outcome | None, key: str) -> bool:
    """It is this grid's table and no other, with nothing to ask or to warn of."""
    return (
        outcome is not None
        and list(outcome.origins.tables) == [key]
        and all(remark.level is Level.NOTE for remark in outcome.remarks)
    )


def _filled(record: Record, values: Mapping[str, str]) -> Record:
    """In the grid of one station, a row that names none is of that one."""
    missing = {name: value for name, value in values.items() if not getattr(record, name)}
    return record.replace(**missing) if missing else record
