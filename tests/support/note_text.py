"""Every word that a calculation note prints, for tests of what may reach paper."""

from dataclasses import fields, is_dataclass

from railcap_engine.i18n import Text
from railcap_engine.reports.document import Heading, Workings, cell_text
from railcap_engine.reports.note.structure import (
    NumberedFigure,
    NumberedFormula,
    NumberedTable,
    Prose,
)
from railcap_engine.reports.typesetting.plain_text import meaning_text, title_text
from railcap_engine.reports.typesetting.statement import statement_of
from railcap_engine.reports.typesetting.steps import working_statements


def note_lines(note):
    """In the current language. The formulas' symbols and the papers' titles are left out."""
    yield str(note.subject)
    yield from item_lines(note, [*note.conclusion, *note.reservations])
    for section in note.sections:
        yield str(section.heading)
        if section.key != "sources":
            yield from item_lines(note, section.items)


def item_lines(note, items):
    for item in items:
        match item:
            case Prose() | Heading():
                yield str(item.text)
            case NumberedTable(caption, table):
                yield from map(str, (caption, *table.headings))
                yield from (cell_text(cell) for row in table.rows for cell in row.cells)
            case NumberedFigure(caption, charts):
                yield str(caption)
                yield from _chart_words(charts)
            case NumberedFormula(figure):
                yield from _statement_words(note, statement_of(figure))
            case Workings(_, figures):
                for statement in working_statements(figures):
                    yield from _statement_words(note, statement)


def _statement_words(note, statement):
    yield title_text(statement, note.cite)
    yield str(statement.figure.note or "")
    yield from (meaning_text(meaning, note.cite) for meaning in statement.where)


def _chart_words(part):
    if isinstance(part, str | Text):
        yield str(part)
    elif is_dataclass(part):
        for field in fields(part):
            if field.name not in ("key", "tip", "text_outside", "xs", "ys"):
                yield from _chart_words(getattr(part, field.name))
    elif isinstance(part, list | tuple):
        for one in part:
            yield from _chart_words(one)
