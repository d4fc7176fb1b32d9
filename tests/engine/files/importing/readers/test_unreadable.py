"""A refusal names the true cause."""

import struct

import pytest

from railcap_engine.files.importing.readers.opening import open_file
from railcap_engine.model.problems import InputError
from tests.support.file_formats import parts_of, xls, xlsx, xml2003, zipped
from tests.support.paths import TEST_DATA

XLS = (TEST_DATA / "importing" / "formats" / "cells.xls").read_bytes()
TEXT = "От;До;Чётное;Нечётное\r\nАлмазар;Бешкент;17;19\r\nБешкент;Гулбог;22;21\r\n"
ENTITY = '<!DOCTYPE a [<!ENTITY word "expanded">]>'
BOOK = parts_of(xlsx([["word"]]))


def with_stream_named(name):
    """Word documents and encrypted workbooks differ from an .xls by the name of this stream."""
    at = XLS.index("Workbook\0".encode("utf-16-le"))
    entry = name.encode("utf-16-le").ljust(64, b"\0") + struct.pack("<H", 2 * len(name) + 2)
    return XLS[:at] + entry + XLS[at + 66 :]


CAUSES = {
    r"Word 97–2003 \(\.doc\).*save it as \.docx": with_stream_named("WordDocument"),
    "encrypted with a password": with_stream_named("EncryptedPackage"),
    "encrypted with a pass": xls([[1]])[:12] + struct.pack("<2H4x", 0x2F, 4) + xls([[1]])[12:],
    "encrypted": zipped({"content.xml": "?", "META-INF/manifest.xml": "<encryption-data/>"}),
    "the RTF format": rb"{\rtf1\ansi text}",
    r"\(\.odt\)": zipped(
        {"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": ""}
    ),
    "is a PDF": b"%PDF-1.7\n%\xe2\xe3",
    "is an archive": zipped({"times.csv": TEXT}),
    "Unpack it": b"Rar!\x1a\x07\x00",
    "XML, but not a spreadsheet": b"<?xml version='1.0'?><railml><line/></railml>",
    "sheets are separate files": b"<html><frameset><frame src='a.files/1.htm'></frameset></html>",
    "is damaged. Get another": zipped({n: text for n, text in BOOK.items() if "sheet1" not in n}),
    "row 3: a byte here is not text in UTF-8": TEXT.encode().replace(b"22", b"2\xff2"),
    "row 3: a byte here is not text in UTF-8,": TEXT.encode("utf-8-sig").replace(
        b"\n\xd0\x91", b"\n\xd0"
    ),
    "row 2: a byte here is not text in CP1251": TEXT.encode("cp1251").replace(b"17", b"1\x987"),
    "row 2: a byte": TEXT.encode().replace(b"17", b"1\x007"),
}


@pytest.mark.parametrize("cause", CAUSES, ids=range(len(CAUSES)))
def test_the_cause_is_named(tmp_path, cause):
    (tmp_path / "a.xls").write_bytes(CAUSES[cause])
    with pytest.raises(InputError, match=cause):
        open_file(tmp_path / "a.xls")


def test_no_entity_is_expanded(tmp_path):
    path, part = tmp_path / "a.xls", "xl/sharedStrings.xml"
    strings = BOOK[part].replace("?>", f"?>{ENTITY}").replace(">word<", ">&word;<")
    spreadsheet = xml2003([["word"]]).replace(b"?>", f"?>{ENTITY}".encode())
    for content in (zipped(BOOK | {part: strings}), spreadsheet.replace(b">word<", b">&word;<")):
        path.write_bytes(content)
        with pytest.raises(InputError, match="damaged"):
            open_file(path)
    path.write_text(f"{ENTITY}<table><tr><td>&word;<td>1</table>")
    assert list(open_file(path).sheets[0].rows.values())[-1] == {0: "&word;", 1: "1"}
