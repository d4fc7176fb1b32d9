"""The approval block and the lines for remarks and signatures, as tables without borders."""

from collections.abc import Iterator

from railcap_engine.files.export.word.markup import Element, element, paragraph, run
from railcap_engine.files.export.word.styles import FORM_TEXT, SMALL_TABLE_TEXT, SPACER
from railcap_engine.files.export.word.tables import cell, row, table_of
from railcap_engine.i18n import tr
from railcap_engine.model.report import ReportForm

_APPROVAL_WIDTH_MM = 72
_HANDWRITING_TWIPS = 440
_BLANK = "_" * 14
_SIGNATURE_SHARES = (0.36, 0.18, 0.03, 0.26, 0.03, 0.14)


def approval_block(form: ReportForm, width_mm: float) -> Iterator[Element]:
    """What was not entered is left to fill in by hand."""
    lines = (
        tr("APPROVED"),
        form.approver_position or f"{_BLANK * 2}_",
        f"\n{_BLANK} {form.approver_name or _BLANK}",
        f"«___» {_BLANK} 20___",
    )
    left = cell(paragraph(FORM_TEXT, run(form.organisation)), align="top")
    right = cell(*(paragraph(FORM_TEXT, run(line)) for line in lines), align="top")
    widths = (width_mm - _APPROVAL_WIDTH_MM, _APPROVAL_WIDTH_MM)
    yield table_of([row((left, right))], widths, is_ruled=False)


def signature_block(form: ReportForm, width_mm: float) -> Iterator[Element]:
    """It stays together, and with the text before it."""
    rows, people = [], form.signing()
    for number, (position, name) in enumerate(people, 1):
        line = row(
            cell(
                paragraph(FORM_TEXT, run(text), keep_with_next=True, align="center" if at else ""),
                is_underlined=at % 2 == 1,
                align="bottom",
            )
            for at, text in enumerate((position, "", "", name, "", ""))
        )
        line[0].append(element("w:trHeight", val=_HANDWRITING_TWIPS))
        kept = number < len(people)
        captions = (
            cell(paragraph(SMALL_TABLE_TEXT, run(text), keep_with_next=kept, align="center"))
            for text in ("", tr("signature"), "", tr("name"), "", tr("date"))
        )
        rows += [line, row(captions)]
    yield paragraph(SPACER, keep_with_next=True)
    yield table_of(rows, [share * width_mm for share in _SIGNATURE_SHARES], is_ruled=False)
    yield paragraph(SPACER)


def writing_room(lines: int, width_mm: float) -> Iterator[Element]:
    """Ruled lines, to type on or to write on by hand."""
    rows = [
        row([cell(paragraph(FORM_TEXT, keep_with_next=True), is_underlined=True)])
        for _ in range(lines)
    ]
    for one in rows:
        one[0].append(element("w:trHeight", val=_HANDWRITING_TWIPS))
    if rows:
        yield table_of(rows, [width_mm], is_ruled=False)
