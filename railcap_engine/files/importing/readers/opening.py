"""Opens a file as worksheets. Its content says what it is, whatever its name says.

Each reader is imported when a file needs it, so that a CSV table is read sooner.
"""

import io
import re
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from railcap_engine.files.importing.readers import size_limits, unreadable
from railcap_engine.files.importing.readers.encodings import decode, marked_encoding
from railcap_engine.files.importing.readers.office_package import (
    Package,
    local_name,
    root_tag,
    safe_xml,
)
from railcap_engine.files.importing.readers.text_files import read_text
from railcap_engine.files.importing.readers.worksheet import Worksheet
from railcap_engine.files.project_file import read_bytes
from railcap_engine.model.problems import InputError
from railcap_engine.progress import Cancelled

_ZIP, _ZIP_END = b"PK\x03\x04", b"PK\x05\x06"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_BARE_XLS = re.compile(
    rb"\x09[\x00\x02\x04\x08][\x04-\x14]\x00..[\x05\x10\x00][\x00\x01]", re.DOTALL
)
_ARCHIVES = (b"Rar!\x1a", b"7z\xbc\xaf", b"\x1f\x8b", _ZIP_END)
_WEB_ARCHIVE = re.compile(r"\s*([\w-]+:.*\n([ \t].*\n)*){0,20}MIME-Version:", re.IGNORECASE)
_MARKUP = re.compile(r"\s*<[?!a-z]", re.IGNORECASE)
_WEB_PAGE = re.compile(r"<(!doctype html|html|head|body|meta|table|style|div|p|h\d)[\s>]", re.I)
_WEB_TABLE = re.compile(r"<table[\s>].*<t[dh][\s>]", re.IGNORECASE | re.DOTALL)
_DECLARED_ENCODING = re.compile(r"""(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_HEAD_BYTES = 8192


class OpenedFile(NamedTuple):
    name: str
    sheets: Sequence[Worksheet]


def open_pasted(text: str, name: str) -> OpenedFile:
    """A range copied from a spreadsheet. Raises InputError."""
    size_limits.check_size(name, len(text))
    return OpenedFile(name, [read_text(text, name, "\t" if "\t" in text else "")])


@size_limits.garbage_collection_paused()
def open_file(path: Path) -> OpenedFile:
    """The sheets of a workbook, a document's tables, or a text file as one sheet.

    Raises InputError.
    """
    file = str(path)
    with suppress(OSError):  # reading the file names the cause
        size_limits.check_size(file, path.stat().st_size)
    content = read_bytes(path)
    try:
        return OpenedFile(file, _read(content, file))
    except (InputError, Cancelled):
        raise
    except Exception as failure:  # damage can make a reader or its library raise anything
        raise unreadable.damaged(file) from failure


def _read(content: bytes, file: str) -> list[Worksheet]:
    if content.startswith(_ZIP):
        return _read_package(content, file)
    if content.startswith(_COMPOUND_FILE) or _BARE_XLS.match(content):
        from railcap_engine.files.importing.readers.workbooks import xls

        read = xls.read_compound_file if content.startswith(_COMPOUND_FILE) else xls.read_bare_xls
        return read(content, file)
    if content.startswith(_ARCHIVES):
        raise unreadable.archive_or_other(file)
    head = content[:_HEAD_BYTES].decode(marked_encoding(content) or "latin-1", "replace")
    if head.lstrip().startswith("%PDF-"):
        raise unreadable.pdf(file)
    if head.startswith("{\\rtf"):
        raise unreadable.other_document(file, "RTF")
    if _WEB_ARCHIVE.match(head):
        from railcap_engine.files.importing.readers.documents.web_page import read_web_archive

        return read_web_archive(content.removeprefix(b"\xef\xbb\xbf").lstrip(), file)
    if _WEB_TABLE.search(head) or (_MARKUP.match(head) and re.search(r"<[?!/]", head)):
        declared = _DECLARED_ENCODING.search(head)
        return _read_markup(decode(content, file, declared[1] if declared else ""), file)
    return [read_text(decode(content, file), file)]


def _read_markup(text: str, file: str) -> list[Worksheet]:
    first = re.search(r"<(?:\w+:)?(\w+)", text)
    root = first[1] if first else ""
    if root in ("Workbook", "document"):
        from railcap_engine.files.importing.readers.workbooks.ods import read_ods
        from railcap_engine.files.importing.readers.workbooks.xml2003 import NAMESPACE, read_xml2003

        if not re.search(rf"</(\w+:)?{root}\s*>", text[-_HEAD_BYTES:]):
            raise unreadable.cut_short(file)
        xml = safe_xml(text)
        if root_tag(xml).startswith(NAMESPACE):
            return read_xml2003(xml, file)
        if b"<office:spreadsheet" in xml:
            return read_ods([xml], file)
    elif root in ("wordDocument", "package"):
        raise unreadable.other_document(file, "Word XML")
    elif _WEB_PAGE.search(text):
        from railcap_engine.files.importing.readers.documents.web_page import read_web_page

        return read_web_page(text, file)
    raise unreadable.other_xml(file)


def _read_package(content: bytes, file: str) -> list[Worksheet]:
    if not zipfile.is_zipfile(io.BytesIO(content)):
        raise unreadable.cut_short(file)
    archive = zipfile.ZipFile(io.BytesIO(content))
    size_limits.check_unpacked_size(file, sum(part.file_size for part in archive.infolist()))
    if any(part.flag_bits & 1 for part in archive.infolist()):
        raise unreadable.encrypted(file)
    package = Package(archive)
    if "content.xml" in package or "encrypted-package" in package:
        return _read_open_document(package, file)
    usual = ("xl/workbook.xml", "xl/workbook.bin", "word/document.xml")
    main = package.related("", "officeDocument", *usual) or ""
    if main.lower().endswith(".bin"):
        from railcap_engine.files.importing.readers.workbooks.xlsb import read_xlsb

        return read_xlsb(package, main, file)
    kind = local_name(root_tag(package.xml(main))) if main else ""
    if kind == "workbook":
        from railcap_engine.files.importing.readers.workbooks.xlsx import read_xlsx

        return read_xlsx(package, main, file)
    if kind == "document":
        from railcap_engine.files.importing.readers.documents.word import read_word

        return read_word(package, main, file)
    is_incomplete = not main and "[Content_Types].xml" in package
    raise unreadable.damaged(file) if is_incomplete else unreadable.archive_or_other(file)


def _read_open_document(package: Package, file: str) -> list[Worksheet]:
    from railcap_engine.files.importing.readers.workbooks.ods import read_ods

    manifest = "META-INF/manifest.xml"
    if manifest in package and b"encryption-data" in package.read(manifest):
        raise unreadable.encrypted(file)
    if "mimetype" in package and b"opendocument.text" in package.read("mimetype"):
        raise unreadable.other_document(file, "OpenDocument (.odt)")
    parts = [package.xml(part) for part in ("styles.xml", "content.xml") if part in package]
    return read_ods(parts, file)
