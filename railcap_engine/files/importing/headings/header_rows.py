"""The rows of a sheet that header a table, read from their shape."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache

from railcap_engine.files.importing.headings.column_mapping import ColumnHeading
from railcap_engine.files.importing.headings.meanings import Heading, is_familiar, is_our_heading
from railcap_engine.files.importing.headings.section_names import names_two_stations
from railcap_engine.files.importing.headings.units import unit_named
from railcap_engine.files.importing.readers.worksheet import Area, Cell, Worksheet, cell_text
from railcap_engine.model.fields.values import is_dash

MOST_HEADING_ROWS = 5

_FIGURE = re.compile(
    r"[-+−–(]?[.,]?\d[\d\s.,:/\\%()+e'−–½¼¾*-]*(?:мин|км|м|т|min|km|m|t|daq|[ap]m)?\.?"
)
_MEASURE = re.compile(r"[-+−]?\d[\d .,]*([^\d]{1,12})")
_FORM_LINE = re.compile(r"___|:$")
_LONG_TITLE = 45


def is_figure(cell: Cell) -> bool:
    """A number, a time or a pair of them, even as text."""
    return not isinstance(cell, str) or _is_figure_text(cell)


@lru_cache(maxsize=16_384)
def _is_figure_text(text: str) -> bool:
    measure = _MEASURE.fullmatch(text)
    return bool(_FIGURE.fullmatch(text.lower()) or (measure and unit_named(measure[1])))


def cells_in(sheet: Worksheet, row: int, columns: range) -> dict[int, Cell]:
    return {column: cell for column, cell in sheet.rows.get(row, {}).items() if column in columns}


def _width(sheet: Worksheet, row: int, column: int) -> int:
    merge = sheet.merge_at(row, column)
    return len(merge.columns) if merge else 1


def _has_figures(sheet: Worksheet, row: int, cells: Mapping[int, Cell]) -> bool:
    """A number merged over several columns, such as a year, is a heading."""
    return any(is_figure(cell) and _width(sheet, row, c) == 1 for c, cell in cells.items())


def column_blocks(sheet: Worksheet, row: int) -> list[range]:
    """The runs of columns that are filled in this row and the next few."""
    filled: set[int] = set()
    for near in range(row, row + MOST_HEADING_ROWS):
        cells = sheet.rows.get(near, {})
        if not cells and near > row:
            break
        for column in cells:
            filled.update(
                range(
                    column, column + (_width(sheet, near, column) if cells.keys() - {column} else 1)
                )
            )
    blocks: list[range] = []
    for column in sorted(filled):
        if blocks and blocks[-1].stop == column:
            blocks[-1] = range(blocks[-1].start, column + 1)
        else:
            blocks.append(range(column, column + 1))
    return blocks


def heading_area_from(sheet: Worksheet, row: int, columns: range) -> Area | None:
    """The heading rows that begin at `row`, if it can begin any."""
    cells = cells_in(sheet, row, columns)
    if not cells or _has_figures(sheet, row, cells) or _is_title(sheet, row, cells, columns):
        return None
    if not any(is_familiar(cell_text(cell)) for cell in cells.values()):
        return None
    top = row - 1 if _names_groups(sheet, row - 1, columns) else row
    heading_area = Area(top, columns.start, row, columns.stop - 1)
    while len(heading_area.rows) < MOST_HEADING_ROWS and _continues(sheet, heading_area):
        heading_area = heading_area._replace(bottom=heading_area.bottom + 1)
    return heading_area


def _is_title(sheet: Worksheet, row: int, cells: Mapping[int, Cell], columns: range) -> bool:
    column, first = next(iter(cells.items()))
    text, width = cell_text(first), _width(sheet, row, column)
    if len(cells) > 1:
        texts = [cell_text(cell) for cell in cells.values()]
        return any(map(_FORM_LINE.search, texts)) and not all(map(is_familiar, texts))
    return (
        column == columns.start or width >= len(columns) or (width == 1 and len(text) > _LONG_TITLE)
    )


def _names_groups(sheet: Worksheet, row: int, columns: range) -> bool:
    """Words that we do not know, such as locomotive types, each stand over some columns."""
    cells = cells_in(sheet, row, columns)
    if (
        not cells
        or columns.start in cells
        or any(is_familiar(cell_text(c)) for c in cells.values())
    ):
        return False
    merged = all(1 < _width(sheet, row, column) < len(columns) for column in cells)
    return merged or (len(cells) > 1 and all(column + 1 not in cells for column in cells))


def _continues(sheet: Worksheet, heading_area: Area) -> bool:
    row = heading_area.bottom + 1
    cells = cells_in(sheet, row, heading_area.columns)
    merges = (sheet.merge_at(row, column) for column in heading_area.columns)
    if any(merge and merge.top in heading_area.rows for merge in merges):
        return not _has_figures(sheet, row, cells)
    if not cells or _has_figures(sheet, row, cells):
        return False
    texts = [cell_text(cell) for cell in cells.values()]
    if all(unit_named(text) or is_dash(text) for text in texts) and any(map(unit_named, texts)):
        return True
    above = cells_in(sheet, heading_area.bottom, heading_area.columns)
    if len(cells) == 1 or (
        all(is_our_heading(cell_text(cell)) for cell in above.values())
        and cells.keys() <= above.keys()
    ):
        return False
    familiar = sum(map(is_familiar, texts))
    splits_a_column = not cells.keys() <= above.keys()
    return familiar == len(texts) or (
        splits_a_column and (2 * familiar >= len(texts) or heading_area.left not in cells)
    )


def headings_of(sheet: Worksheet, heading_area: Area) -> dict[int, ColumnHeading]:
    """Each column's levels. A level covers its merge or, with none, the gap to its right."""
    levels: dict[int, list[tuple[str, bool]]] = {column: [] for column in heading_area.columns}
    for row in heading_area.rows:
        for column, cell in cells_in(sheet, row, heading_area.columns).items():
            merge = sheet.merge_at(row, column)
            covered = merge.columns if merge else range(column, column + 1)
            if (
                not merge
                and row == heading_area.bottom
                and _headers_two_columns(sheet, heading_area, column)
            ):
                covered = range(column, column + 2)
            for reached in heading_area.columns:
                if reached in covered:
                    levels[reached].append((cell_text(cell), True))
            for reached in () if merge else _gap_to_the_right(sheet, heading_area, row, column):
                levels[reached].append((cell_text(cell), False))
    if sheet.is_turned:
        _pass_group_labels_on(sheet, heading_area, levels)
    return {
        column: ColumnHeading(
            Heading(tuple(text for text, _ in texts)),
            Heading(tuple(text for text, is_own in texts if is_own)),
        )
        for column, texts in levels.items()
    }


def _headers_two_columns(sheet: Worksheet, heading_area: Area, column: int) -> bool:
    """As "Section" does over two stations, or "odd/even" over two figures, with no merge."""
    below = [sheet.cell(heading_area.bottom + 1, at) for at in (column, column + 1)]
    if any(sheet.cell(row, column + 1) is not None for row in heading_area.rows) or None in below:
        return False
    heading, first = (
        Heading((cell_text(sheet.cell(heading_area.bottom, column)),)),
        cell_text(below[0]),
    )
    if len(heading.halves()) == 2:
        return "/" not in first
    are_names = not any(is_figure(cell) for cell in below if cell is not None)
    return heading.concepts == {"section"} and are_names and not names_two_stations(first)


def _pass_group_labels_on(
    sheet: Worksheet, heading_area: Area, levels: dict[int, list[tuple[str, bool]]]
) -> None:
    """Down the left of a table, a label with no figures, "Freight trains", heads the next rows."""
    filled = {
        column for row, cells in sheet.rows.items() if row > heading_area.bottom for column in cells
    }
    label: list[tuple[str, bool]] = []
    for column in heading_area.columns:
        if column in filled:
            levels[column][:0] = label
        else:
            label, levels[column] = [(text, False) for text, _ in levels[column]], []


def _gap_to_the_right(sheet: Worksheet, heading_area: Area, row: int, column: int) -> Iterator[int]:
    """An .ods or a CSV file shows a merged heading as one cell with empty ones after it."""
    lower = range(row + 1, heading_area.bottom + 1)

    def is_headed(at: int, rows: range) -> bool:
        return any(sheet.cell(r, at) is not None or sheet.merge_at(r, at) for r in rows)

    if not any(sheet.cell(r, column) is not None for r in lower):
        return
    for reached in range(column + 1, heading_area.right + 1):
        if is_headed(reached, range(heading_area.top, row + 1)) or not is_headed(reached, lower):
            return
        yield reached
