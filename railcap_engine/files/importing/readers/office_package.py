"""The parts of a zipped workbook or document, and XML that is safe to parse."""

import codecs
import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, fromstring, iterparse

_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*>")


class Relation(NamedTuple):
    kind: str
    """The last word of its type, which is the same in strict and ordinary files."""
    part: str


class Package:
    """Finds a part whatever the case of its name and the slant of its slashes."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._names = {_key(name): name for name in archive.namelist()}

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._names

    def read(self, part: str) -> bytes:
        return self._archive.read(self._names[_key(part)])

    def xml(self, part: str) -> bytes:
        return safe_xml(self.read(part))

    def root(self, part: str) -> Element:
        return fromstring(self.xml(part))

    def relations(self, part: str) -> dict[str, Relation]:
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        relations = {}
        for entry in self.root(listing) if listing in self else ():
            target = entry.get("Target", "").replace("\\", "/")
            found = posixpath.normpath(posixpath.join(folder, target))
            kind = entry.get("Type", "").rpartition("/")[2]
            relations[entry.get("Id", "")] = Relation(kind, found if found in self else target)
        return relations

    def related(self, part: str, kind: str, *usual_names: str) -> str | None:
        """The part of this kind that `part` uses. Some programs rely on its usual name."""
        listed = (found.part for found in self.relations(part).values() if found.kind == kind)
        usual = (posixpath.join(posixpath.dirname(part), name) for name in usual_names)
        return next((name for name in (*listed, *usual) if name in self), None)


def _key(part: str) -> str:
    return unquote(part).replace("\\", "/").lstrip("/").lower()


def safe_xml(xml: bytes | str) -> bytes:
    """XML with no document type, whose entities could expand without end or name other files."""
    if isinstance(xml, bytes) and xml.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        xml = xml.decode("utf-16")
    if isinstance(xml, str):
        xml = _DECLARATION.sub("", xml).encode()
    if b"<!DOCTYPE" in xml or b"\0" in xml:
        raise ValueError("no workbook or document declares entities")
    return xml.lstrip()


def elements(xml: bytes) -> Iterator[Element]:
    """Each element as it ends, so that a long sheet need not be held whole."""
    return (element for _, element in iterparse(io.BytesIO(xml)))


def root_tag(xml: bytes) -> str:
    tag: str = next(iterparse(io.BytesIO(xml), ("start",)))[1].tag
    return tag


def local_name(tag: str) -> str:
    return tag.rpartition("}")[2]


def namespace_of(tag: str) -> str:
    """With its braces, to stand before a local name."""
    return tag[: tag.find("}") + 1]


def attributes(element: Element | None) -> dict[str, str]:
    """By their local names."""
    return {} if element is None else {local_name(k): v for k, v in element.attrib.items()}


def is_on(flag: str | None) -> bool:
    return flag in ("1", "true", "on")
