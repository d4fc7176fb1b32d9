"""The words round a typeset formula as rich text: its name, its "where" list, its tables."""

import html

from PySide6.QtGui import QColor

from railcap_engine.i18n import Label, tr
from railcap_engine.reports.chart import Style
from railcap_engine.reports.typesetting.notation import (
    Bracketed,
    Notation,
    Phrase,
    Symbol,
    is_italic,
)
from railcap_engine.reports.typesetting.plain_text import notation_text, running_name
from railcap_engine.reports.typesetting.statement import Meaning, Statement, Term, TermTable
from railcap_engine.working import Figure
from railcap_gui.widgets.theme import Theme

BACK = "back"
_MOST_LISTED = 120


def escaped(text: Label) -> str:
    return html.escape(str(text))


class WorkingHtml:
    """A link's address is BACK, or the place of its figure in `linked`."""

    def __init__(self, statement: Statement, theme: Theme) -> None:
        self._statement, self._theme = statement, theme
        self.linked: list[Figure] = []

    def above_formula(self, came_from: Figure | None) -> str:
        """One paragraph, or two with the way back."""
        figure = self._statement.figure
        name = f"<b>{escaped(figure.name) or '&nbsp;'}</b>"
        lines = [self._anchor(BACK, f"← {escaped(came_from.name)}")] if came_from else []
        lines.append(self._link(figure, name) if figure.place else name)
        return "".join(map(_paragraph, lines))

    def below_formula(self) -> str:
        statement = self._statement
        parts = [_paragraph(escaped(statement.figure.note))] if statement.figure.note else []
        if statement.where:
            rows = "".join(map(self._meaning, statement.where[:_MOST_LISTED]))
            parts.append(f'<p style="margin:0">{escaped(statement.where_word)}</p>')
            parts.append(f'<table cellspacing="0" cellpadding="2">{rows}</table>')
            parts.append(_left_out(len(statement.where)))
        parts += map(self._table, statement.tables)
        if statement.source:
            source = statement.source
            words = tr("Source: {source}", source=source) if statement.figure.inputs else source
            parts.append(f'<p style="margin:8px 0 0 0">{self._muted(words)}</p>')
        return "".join(parts)

    def _meaning(self, meaning: Meaning) -> str:
        words = self._link(meaning.figure, escaped(running_name(meaning)))
        if meaning.value:
            weight = "bold" if meaning.figure else "normal"
            style = f"white-space:pre; font-weight:{weight}"
            words += f', <span style="{style}">{escaped(meaning.value)}</span>'
        if meaning.origin:
            words += " " + self._muted(f"({meaning.origin})")
        symbol = _symbol_html(meaning.symbol)
        return f'<tr><td style="white-space:pre">{symbol}</td><td>—</td><td>{words}</td></tr>'

    def _table(self, table: TermTable) -> str:
        shade = self._theme.rule.name()
        heads = "".join(f'<td align="right">{_symbol_html(head)}</td>' for head in table.headings)
        rows = [f'<tr bgcolor="{shade}"><td></td>{heads}</tr>']
        rows += [f"<tr>{self._term(term)}</tr>" for term in table.terms[:_MOST_LISTED]]
        rows += [f'<tr bgcolor="{shade}">{self._term(table.total)}</tr>'] if table.total else []
        opening = '<table width="100%" cellspacing="0" cellpadding="3" style="margin-top:6px">'
        return f"{opening}{''.join(rows)}</table>{_left_out(len(table.terms))}"

    def _term(self, term: Term) -> str:
        figures = [*term.figures, *[None] * len(term.numbers)]
        numbers = map(self._link, figures, term.numbers)
        cells = "".join(f'<td align="right">{number}</td>' for number in numbers)
        return f"<td>{escaped(term.name)}</td>{cells}"

    def _link(self, figure: Figure | None, markup: str) -> str:
        if not (figure and (figure.inputs or figure.place)):
            return markup
        self.linked.append(figure)
        return self._anchor(str(len(self.linked) - 1), markup)

    def _anchor(self, address: str, markup: str) -> str:
        colour = self._theme.colour(Style.FIRST)
        return f'<a href="{address}" style="{_coloured(colour)}">{markup}</a>'

    def _muted(self, text: Label) -> str:
        return muted_html(text, self._theme)


def muted_html(text: Label, theme: Theme) -> str:
    return f'<span style="{_coloured(theme.muted)}">{escaped(text)}</span>'


def _coloured(colour: QColor) -> str:
    return f"color:{colour.name()}"


def _paragraph(markup: str) -> str:
    return f'<p style="margin:0 0 6px 0">{markup}</p>'


def _left_out(count: int) -> str:
    more = count - _MOST_LISTED
    return _paragraph(escaped(tr("… and {count} more.", count=more))) if more > 0 else ""


def _symbol_html(notation: Notation) -> str:
    match notation:
        case Symbol(letters, subscript):
            sloped = (f"<i>{one}</i>" if is_italic(one) else escaped(one) for one in letters)
            return f"{''.join(sloped)}<sub>{escaped(subscript)}</sub>"
        case Phrase(parts):
            return "".join(map(_symbol_html, parts))
        case Bracketed(inner, brackets):
            return brackets[0] + _symbol_html(inner) + brackets[1]
    return escaped(notation_text(notation))
