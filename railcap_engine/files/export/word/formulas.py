"""A typeset statement in Word: the equation, its "where" list, and the table of a sum's terms."""

from collections.abc import Iterator

from railcap_engine.files.export.word.equations import equation_lines, symbol_runs
from railcap_engine.files.export.word.markup import Element, paragraph, run
from railcap_engine.files.export.word.styles import FORMULA, NOTE, SPACER, WHERE
from railcap_engine.files.export.word.tables import cell, data_table, row, table_of
from railcap_engine.reports.document import Row, Table
from railcap_engine.reports.typesetting.plain_text import Cite, notation_text, where_lines
from railcap_engine.reports.typesetting.statement import Statement, TermTable

_NUMBER_WIDTH_MM = 14


def statement_elements(
    statement: Statement, width_mm: float, number: str = "", cite: Cite = str
) -> Iterator[Element]:
    """`number`, such as "(2.1)", stands at the margin."""
    room_mm = width_mm - (_NUMBER_WIDTH_MM if number else 0)
    is_followed = bool(statement.where or statement.tables)
    lines = [
        paragraph(FORMULA, line, keep_with_next=is_followed)
        for line in equation_lines(statement.equation, room_mm)
    ]
    if number:  # in a table: beside text in one paragraph, Word would set the fractions small
        at_margin = paragraph(FORMULA, run(number), keep_with_next=is_followed, align="right")
        cells = (cell(*lines), cell(at_margin))
        yield table_of([row(cells)], (room_mm, _NUMBER_WIDTH_MM), is_ruled=False)
    else:
        yield from lines
    for word, symbol, text in where_lines(statement, cite):
        yield paragraph(WHERE, run(f"{word}\t"), *symbol_runs(symbol), run(f"\t—\t{text}"))
    if statement.figure.note:
        yield paragraph(NOTE, run(statement.figure.note))
    for table in statement.tables:
        yield from (paragraph(SPACER, keep_with_next=True), _term_table(table, width_mm))
    yield paragraph(SPACER)


def _term_table(terms: TermTable, width_mm: float) -> Element:
    rows = [Row((term.name, *term.numbers)) for term in (*terms.terms, terms.total) if term]
    table = Table("", ("", *map(notation_text, terms.headings)), rows)
    return data_table(table, width_mm, [[], *map(symbol_runs, terms.headings)], fills_width=False)
