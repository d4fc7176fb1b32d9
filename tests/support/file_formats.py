"""Writes one table in every format that is read.

A cell is text, a number, a `Shown` number or a list of `Run`s; None is empty.
"""

import io
import struct
import zipfile
from collections import namedtuple
from email.message import EmailMessage
from html import escape

import xlsxwriter

from railcap_engine.files.importing.readers.worksheet import Run

Shown = namedtuple("Shown", "number format text")
"""A number in a format, and how that looks."""

STRICT_NAMES = {
    "schemas.openxmlformats.org/spreadsheetml/2006/main": "purl.oclc.org/ooxml/spreadsheetml/main",
    "schemas.openxmlformats.org/officeDocument/2006/relationships": (
        "purl.oclc.org/ooxml/officeDocument/relationships"
    ),
}
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def zipped(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def parts_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def _relations(*targets):
    entries = "".join(
        f'<Relationship Id="rId{n}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
        for n, (kind, target) in enumerate(targets, 1)
    )
    namespace = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{namespace}">{entries}</Relationships>'


def _runs(cell):
    if isinstance(cell, list):
        return cell
    return [Run(cell.text if isinstance(cell, Shown) else "" if cell is None else str(cell))]


def _marked(cell, raised, struck):
    """Each of `raised` and `struck` wraps a run's text."""
    return "".join(
        (raised if run.is_raised else struck if run.is_struck else "{}").format(escape(run.text))
        for run in _runs(cell)
    )


def _formats(rows):
    return list(dict.fromkeys(c.format for row in rows for c in row if isinstance(c, Shown)))


def fill_sheet(book, sheet, rows):
    formats = {code: book.add_format({"num_format": code}) for code in _formats(rows)}
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if isinstance(cell, Shown):
                sheet.write(row, column, cell.number, formats[cell.format])
            elif isinstance(cell, list):
                fonts = [
                    book.add_format(
                        {"font_script": int(r.is_raised), "font_strikeout": r.is_struck}
                    )
                    for r in cell
                ]
                if len(cell) == 1:
                    sheet.write(row, column, float(cell[0].text), fonts[0])
                else:
                    pieces = (x for f, r in zip(fonts, cell, strict=True) for x in (f, r.text))
                    sheet.write_rich_string(row, column, *pieces)
            else:
                sheet.write(row, column, cell)


def xlsx(rows):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        fill_sheet(book, book.add_worksheet("Лист1"), rows)
    return buffer.getvalue()


def as_strict(content):
    parts = parts_of(content)
    for ordinary, strict in STRICT_NAMES.items():
        parts = {name: text.replace(ordinary, strict) for name, text in parts.items()}
    return zipped(parts)


def _record(kind, data=b""):
    head = bytearray()
    for number in (kind, len(data)):
        while number > 0x7F:
            head.append(number & 0x7F | 0x80)
            number >>= 7
        head.append(number)
    return bytes(head) + data


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def xlsb(rows):
    """By the records of [MS-XLSB]."""
    codes, texts, cells = _formats(rows), [], []
    for row, values in enumerate(rows):
        cells.append(_record(0, struct.pack("<IIH3xI", row, 0, 300, 0)))
        for column, cell in enumerate(values):
            style = codes.index(cell.format) + 1 if isinstance(cell, Shown) else 0
            head, value = struct.pack("<II", column, style), getattr(cell, "number", cell)
            if isinstance(value, int):
                cells.append(_record(2, head + struct.pack("<i", value << 2 | 2)))
            elif isinstance(value, float):
                cells.append(_record(5, head + struct.pack("<d", value)))
            elif value is not None:
                cells.append(_record(7, head + struct.pack("<I", len(texts))))
                texts.append(_record(19, _xlsb_text(value)))
    size = struct.pack("<4I", 0, len(rows) - 1, 0, max(map(len, rows)) - 1)
    fonts = (
        _record(43, struct.pack("<4H13x", 220, flags, 400, script) + _wide("Arial"))
        for flags, script in ((0, 0), (0, 1), (8, 0))
    )
    styles = [
        _record(278),
        _record(615, struct.pack("<I", len(codes))),
        *(_record(44, struct.pack("<H", 164 + n) + _wide(code)) for n, code in enumerate(codes)),
        *(_record(616), _record(611, struct.pack("<I", 3)), *fonts, _record(612)),
        *(_record(626, struct.pack("<I", 1)), _record(47, bytes(16)), _record(627)),
        _record(617, struct.pack("<I", len(codes) + 1)),
        *(_record(47, struct.pack("<2H12x", 0, n)) for n in (0, *range(164, 164 + len(codes)))),
        *(_record(618), _record(279)),
    ]
    sheet = _record(156, struct.pack("<II", 0, 1) + _wide("rId1") + _wide("Лист1"))
    book = [_record(131), _record(143), sheet, _record(144), _record(157, bytes(26)), _record(132)]
    counts = struct.pack("<II", len(texts), len(texts))
    return zipped(
        {
            "_rels/.rels": _relations(("officeDocument", "xl/workbook.bin")),
            "xl/_rels/workbook.bin.rels": _relations(
                ("worksheet", "worksheets/sheet1.bin"),
                ("styles", "styles.bin"),
                ("sharedStrings", "sharedStrings.bin"),
            ),
            "xl/workbook.bin": b"".join(book),
            "xl/styles.bin": b"".join(styles),
            "xl/sharedStrings.bin": b"".join([_record(159, counts), *texts, _record(160)]),
            "xl/worksheets/sheet1.bin": b"".join(
                [_record(129), _record(148, size), _record(145), *cells, _record(146), _record(130)]
            ),
        }
    )


def _xlsb_text(cell):
    if isinstance(cell, str):
        return b"\0" + _wide(cell)
    text, starts = "", b""
    for run in cell:
        starts += struct.pack("<HH", len(text), run.is_raised + 2 * run.is_struck)
        text += run.text
    return b"\1" + _wide(text) + struct.pack("<I", len(cell)) + starts


def xml2003(rows):
    codes = _formats(rows)

    def written(cell):
        style = f' ss:StyleID="s{codes.index(cell.format)}"' if isinstance(cell, Shown) else ""
        value = getattr(cell, "number", cell)
        kind = "Number" if isinstance(value, int | float) else "String"
        text = _marked(value, "<html:Sup>{}</html:Sup>", "<html:S>{}</html:S>")
        return f'<Cell{style}><Data ss:Type="{kind}">{text}</Data></Cell>'

    styles = "".join(
        f'<Style ss:ID="s{n}"><NumberFormat ss:Format="{escape(code)}"/></Style>'
        for n, code in enumerate(codes)
    )
    table = "".join(f"<Row>{''.join(map(written, row))}</Row>" for row in rows)
    namespace = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0" encoding="windows-1251"?><Workbook xmlns="{namespace}" '
        f'xmlns:ss="{namespace}" xmlns:html="http://www.w3.org/TR/REC-html40">'
        f'<Styles>{styles}</Styles><Worksheet ss:Name="Лист1"><Table>{table}</Table></Worksheet>'
        "</Workbook>"
    ).encode("cp1251", "xmlcharrefreplace")


def ods(rows):
    """Text and plain numbers only; LibreOffice's own sample has the rest."""

    def written(cell):
        kind = f'float" office:value="{cell}' if isinstance(cell, int | float) else "string"
        text = _marked(cell, "", "")
        return f'<table:table-cell office:value-type="{kind}"><text:p>{text}</text:p></table:table-cell>'  # noqa: E501

    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    table = "".join(f"<table:table-row>{''.join(map(written, r))}</table:table-row>" for r in rows)
    content = (
        f"<office:document-content {names}><office:body><office:spreadsheet>"
        f'<table:table table:name="Лист1">{table}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped({"content.xml": content})


def xls(rows):
    """Excel 95 with no code page, as a bare stream; text and plain numbers only."""

    def record(kind, data=b""):
        return struct.pack("<HH", kind, len(data)) + data

    def start(kind):
        return record(0x809, struct.pack("<4H", 0x500, kind, 3515, 1996))

    cells = []
    for row, values in enumerate(rows):
        for column, cell in enumerate(values):
            head = struct.pack("<3H", row, column, 0)
            if isinstance(cell, str):
                text = cell.encode("cp1251")
                cells.append(record(0x204, head + struct.pack("<H", len(text)) + text))
            elif cell is not None:
                cells.append(record(0x203, head + struct.pack("<d", cell)))
    font = record(0x31, struct.pack("<5H4x", 200, 0, 8, 400, 0) + b"\5Arial")
    head = start(5) + font + record(0xE0, struct.pack("<3H10x", 0, 0, 0xFFF4))
    name = b"\5" + "Лист1".encode("cp1251")
    sheet = record(0x85, struct.pack("<IH", len(head) + 14 + len(name), 0) + name)
    return b"".join([head, sheet, record(0x0A), start(0x10), *cells, record(0x0A)])


def html_table(rows):
    def written(cell):
        return f"<td>{_marked(cell, '<sup>{}</sup>', '<s>{}</s>')}</td>"

    return "<table>" + "".join(f"<tr>{''.join(map(written, r))}</tr>\n" for r in rows) + "</table>"


def html(rows):
    return f"<html><body>{html_table(rows)}</body></html>".encode("cp1251", "xmlcharrefreplace")


def web_archive(rows):
    message = EmailMessage()
    message.set_content(html_table(rows), "html", cte="quoted-printable")
    message.make_related()
    return message.as_bytes()


def word_paragraph(cell):
    fonts = {(True, False): '<w:vertAlign w:val="superscript"/>', (False, True): "<w:strike/>"}
    runs = (
        f"<w:r><w:rPr>{fonts.get(run[1:], '')}</w:rPr><w:t>{escape(run.text)}</w:t></w:r>"
        for run in _runs(cell)
    )
    return f"<w:p>{''.join(runs)}</w:p>"


def word_table(rows):
    """A cell that begins with < is its own XML."""

    def written(cell):
        return f"<w:tc>{cell if str(cell).startswith('<') else word_paragraph(cell)}</w:tc>"

    return (
        "<w:tbl>" + "".join(f"<w:tr>{''.join(map(written, r))}</w:tr>" for r in rows) + "</w:tbl>"
    )


def word_document(*blocks):
    namespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    body = "".join(block if block.startswith("<") else word_paragraph(block) for block in blocks)
    return zipped(
        {
            "_rels/.rels": _relations(("officeDocument", "word/document.xml")),
            "word/document.xml": f'<w:document xmlns:w="{namespace}"><w:body>{body}</w:body>'
            "</w:document>",
        }
    )


def csv(rows):
    lines = (";".join("".join(run.text for run in _runs(cell)) for cell in row) for row in rows)
    return "\r\n".join(lines).encode("cp1251")


WRITERS = {
    "table.csv": csv,
    "table.xlsx": xlsx,
    "strict.xlsx": lambda rows: as_strict(xlsx(rows)),
    "table.xlsb": xlsb,
    "excel95.xls": xls,
    "table.ods": ods,
    "xml2003.xls": xml2003,
    "page.xls": html,
    "archive.mht": web_archive,
    "table.docx": lambda rows: word_document(word_table(rows)),
}


def write_table(folder, name, rows):
    (folder / name).write_bytes(WRITERS[name](list(rows)))
    return folder / name
