"""Settings, from a table of names and values or from such pairs anywhere on a sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from railcap_engine.files.importing.cells.cell_reader import CellReader
from railcap_engine.files.importing.cells.read_values import Row, TablePart
from railcap_engine.files.importing.detection.column_roles import Columns
from railcap_engine.files.importing.detection.table_body import BodyRow
from railcap_engine.files.importing.detection.table_search import TableHeader, row_runs
from railcap_engine.files.importing.headings.column_mapping import ColumnHeading, ColumnMapping
from railcap_engine.files.importing.headings.header_rows import is_figure
from railcap_engine.files.importing.headings.meanings import CLEAR, Heading, Match, setting_match
from railcap_engine.files.importing.headings.table_kinds import SETTINGS, table_kinds
from railcap_engine.files.importing.headings.units import unit_named
from railcap_engine.files.importing.readers.worksheet import Area, Worksheet, cell_text
from railcap_engine.files.importing.remarks import RemarkLog
from railcap_engine.i18n import Text, tr
from railcap_engine.model.fields.declaration import Kind
from railcap_engine.model.schema import settings


def _named(heading: Heading) -> list[tuple[Heading, Match, int | None]]:
    """The setting that a row names, or both of "Train mass, even/odd"."""
    whole, halves = setting_match(heading), heading.halves()
    if whole and whole.quality >= CLEAR:
        return [(heading, whole, None)]
    matches = [(half, match, i) for i, half in enumerate(halves) if (match := setting_match(half))]
    return [m for m in matches if m[1].quality >= CLEAR] if len(matches) == 2 else []


def setting_table_part(
    columns: Columns, lines: Sequence[BodyRow], reader: CellReader, log: RemarkLog
) -> TablePart:
    row: Row = {}
    value = columns.of("value")
    assert value
    for line in lines:
        text = {
            c.field: cell_text(line.cells[c.column].cell)
            for c in columns.mappings
            if c.column in line.cells
        }
        if "value" not in text:
            continue
        name, unit = text.get("setting", "").rstrip(":"), text.get("unit", "")
        heading = Heading((f"{name}, {unit}" if unit_named(unit) else name,))
        key = text.get("key", "").lower()
        named = [(heading, Match(key, CLEAR), None)] if key in settings() else _named(heading)
        location = columns.header.sheet.location(line.row, min(line.cells))
        if not named:
            message = tr("“{name}” is not read: it does not name one setting.", name=name or key)
            log.warn(message, location)
        for half, match, index in named:
            mapping = replace(value, field=match.field, heading=half, half=index)
            entry = reader.entry(mapping, line, settings()[match.field].field)
            if row.setdefault(match.field, entry).value != entry.value:
                log.block(given_twice(row[match.field].location.label), location)
    return TablePart(SETTINGS, [row] if row else [], columns.header.location)


def given_twice(place: object) -> Text:
    return tr("The same is given differently at {place}. Import only one of the two.", place=place)


def bare_setting_headers(sheet: Worksheet) -> Iterator[tuple[TableHeader, int]]:
    """Runs of a name, its value and perhaps a unit, under no headings; each with its last row."""
    for rows in row_runs(sheet):
        shapes = {row: shape for row in rows if (shape := _shape(sheet, row))}
        if not shapes:
            continue
        top, shape = next(iter(shapes.items()))
        shape = max((s for s in shapes.values() if s.items() >= shape.items()), key=len)
        heading_area = Area(top, min(shape.values()), top - 1, max(shape.values()))
        blank = Heading(())
        mappings = [ColumnMapping(column, name, blank, CLEAR) for name, column in shape.items()]
        headings = dict.fromkeys(heading_area.columns, ColumnHeading(blank, blank))
        yield (
            TableHeader(sheet, heading_area, headings, table_kinds()[SETTINGS], mappings),
            max(shapes),
        )


def _shape(sheet: Worksheet, row: int) -> dict[str, int] | None:
    cells = sheet.rows[row]
    if not 2 <= len(cells) <= 3:
        return None
    (first, name), *rest = cells.items()
    if is_figure(name) or not (named := _named(Heading((cell_text(name).rstrip(":"),)))):
        return None
    shape = {"unit" if unit_named(str(c)) else "value": at for at, c in rest}
    if len(shape) < len(rest) or "value" not in shape:
        return None
    is_numeric = settings()[named[0][1].field].field.kind in (Kind.NUMBER, Kind.WHOLE)
    return (
        None if is_numeric and not is_figure(cells[shape["value"]]) else {"setting": first, **shape}
    )
