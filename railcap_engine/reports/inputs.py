"""The project's tables and settings as they are printed."""

from collections.abc import Iterator, Sequence

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.declaration import Field, Kind, Record, Value
from railcap_engine.model.fields.values import value_label
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Measure
from railcap_engine.model.schema import DataTable, settings, tables
from railcap_engine.planning.measures.value_text import shown_value
from railcap_engine.reports.document import Cell, Row, Table
from railcap_engine.working import DEFAULT

_MOST_COLUMNS = 10


def input_tables(project: Project, keys: Sequence[str]) -> Iterator[Table]:
    """The filled tables among `keys`, then the settings among them in one table."""
    for key in keys:
        if key in tables() and (table := _data_table(project, tables()[key])):
            yield table
    rows = []
    for setting in (settings()[key] for key in keys if key in settings()):
        field, value = setting.field, setting.value(project)
        if value not in (None, ""):
            origin = DEFAULT if value == field.default else ""
            rows.append(Row((field.heading, _cell(field, value), origin)))
    if rows:
        yield Table(tr("Settings"), (tr("Setting"), tr("Value"), ""), rows)


def _data_table(project: Project, table: DataTable) -> Table | None:
    records = [record for record in table.rows(project) if not record.is_blank]
    used = [
        field
        for field in table.fields.values()
        if any(getattr(record, field.name) != field.default for record in records)
    ]
    if not used:
        return None
    # In a very wide table, the columns that few rows fill are told in words in one column.
    rare = [
        field
        for field in (used if len(used) > _MOST_COLUMNS else ())
        if 2 * sum(getattr(record, field.name) != field.default for record in records)
        < len(records)
    ]
    shown = [field for field in used if field not in rare]
    headings: list[Label] = [field.heading for field in shown]
    rows = [[_record_cell(record, field) for field in shown] for record in records]
    if rare:
        headings.append(tr("Other values"))
        rows = [[*row, _in_words(record, rare)] for row, record in zip(rows, records, strict=True)]
    return Table(table.about.title, headings, [Row(cells) for cells in rows])


def _in_words(record: Record, fields: Sequence[Field]) -> Label:
    filled = (field for field in fields if getattr(record, field.name) != field.default)
    return joined((joined((f.heading, _record_cell(record, f)), ": ") for f in filled), "; ")


def _record_cell(record: Record, field: Field) -> Cell:
    """A measure stores a setting by its key, and its new value as English text."""
    value = getattr(record, field.name)
    if isinstance(record, Measure) and (setting := settings().get(record.setting)):
        if field.name == "setting":
            return setting.field.heading
        if field.name == "value":
            return shown_value(setting.field, value)
    return _cell(field, value)


def _cell(field: Field, value: Value) -> Cell:
    return value if field.kind in (Kind.NUMBER, Kind.WHOLE) else value_label(field, value)
