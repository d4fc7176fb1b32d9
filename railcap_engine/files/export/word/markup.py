"""Word's XML in small pieces: elements, runs of plain text, paragraphs and fields."""

import re
from typing import Any, TypeAlias

from docx.oxml import OxmlElement
from docx.oxml.ns import qn

from railcap_engine.i18n import Label

Element: TypeAlias = Any

_NOT_IN_XML = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_LINE_BREAK = re.compile("\r\n|[\r\n\x0b\x0c\u2028\u2029]")
_TWIPS_PER_MM = 1440 / 25.4


def twips(millimetres: float) -> int:
    return round(millimetres * _TWIPS_PER_MM)


def element(tag: str, /, *children: Element | None, **attributes: object) -> Element:
    """The attributes are in the tag's own namespace. A child that is None is left out."""
    made = OxmlElement(tag)
    for name, value in attributes.items():
        made.set(qn(f"{tag.partition(':')[0]}:{name}"), str(value))
    made.extend(child for child in children if child is not None)
    return made


def writable(text: Label) -> str:
    """With a visible stand-in for each character that a Word file cannot hold."""
    return _NOT_IN_XML.sub("\ufffd", _LINE_BREAK.sub("\n", str(text)))


def literal(tag: str, text: str) -> Element:
    made = element(tag)
    made.text = text
    made.set(qn("xml:space"), "preserve")
    return made


def run(text: Label, *formats: Element | None) -> Element:
    """Text as it is: Word reads no field or markup in a run."""
    made = element("w:r", element("w:rPr", *formats) if formats else None)
    for piece in filter(None, re.split("([\n\t])", writable(text))):
        special = {"\n": "w:br", "\t": "w:tab"}.get(piece)
        made.append(element(special) if special else literal("w:t", piece))
    return made


def bold() -> Element:
    return element("w:b")


def paragraph(
    style: str, *content: Element | None, keep_with_next: bool = False, align: str = ""
) -> Element:
    formats = element(
        "w:pPr",
        element("w:pStyle", val=style),
        element("w:keepNext") if keep_with_next else None,
        element("w:jc", val=align) if align else None,
    )
    return element("w:p", formats, *content)


def field_start(instruction: str) -> list[Element]:
    """Its present result follows, and then `field_end`."""
    parts = (
        element("w:fldChar", fldCharType="begin"),
        literal("w:instrText", f" {instruction} "),
        element("w:fldChar", fldCharType="separate"),
    )
    return [element("w:r", part) for part in parts]


def field_end() -> Element:
    return element("w:r", element("w:fldChar", fldCharType="end"))


def field(instruction: str, result: str) -> list[Element]:
    return [*field_start(instruction), run(result), field_end()]
