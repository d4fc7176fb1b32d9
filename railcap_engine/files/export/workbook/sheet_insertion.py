"""Adds our sheets to someone's .xlsx or .xlsm, part by part.

A workbook library would read the file into its own model and lose the rest: charts, pictures,
pivot tables, the stored values of formulas. Here every part is copied as it is, but for the four
lists that name the sheets and the styles.
"""

import io
import re
import zipfile
from itertools import count
from xml.dom.minidom import Document, Element

from defusedxml.minidom import parseString

_WORKBOOK = "xl/workbook.xml"
_RELATIONS = "xl/_rels/workbook.xml.rels"
_STYLES = "xl/styles.xml"
_TYPES = "[Content_Types].xml"
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_STRICT = "http://purl.oclc.org/ooxml/spreadsheetml/main"
_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_MOVED = re.compile(r"(?<=/)((?:sheet|drawing|chart)\d+\.xml)")
_FIRST_OWN_NUMBER_FORMAT = 164

# The order that the standard demands of the elements, as far as any is added.
_STYLE_LISTS = (
    *("numFmts", "fonts", "fills", "borders"),
    *("cellStyleXfs", "cellXfs", "cellStyles", "dxfs"),
)
_BOOK_LISTS = ("sheets", "functionGroups", "externalReferences", "definedNames")


def with_forward_slashes(archive: zipfile.ZipFile) -> bytes:
    """Some programs write backslashes in the names of the parts."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as result:
        for name in dict.fromkeys(archive.namelist()):
            result.writestr(name.replace("\\", "/"), archive.read(name))
    return buffer.getvalue()


def is_strict(archive: zipfile.ZipFile) -> bool:
    """Strict Open XML has other names for everything, and cannot take our sheets."""
    return _WORKBOOK in archive.namelist() and _root(archive, _WORKBOOK).namespaceURI == _STRICT


def can_splice(archive: zipfile.ZipFile) -> bool:
    """False for .ods, .xlsb, "strict" .xlsx and whatever else is laid out otherwise."""
    return (
        {_WORKBOOK, _RELATIONS, _STYLES, _TYPES} <= set(archive.namelist())
        and _root(archive, _WORKBOOK).namespaceURI == _MAIN
        and all(_items(_root(archive, _STYLES), name) for name in ("fonts", "cellXfs"))
    )


def sheet_names(archive: zipfile.ZipFile) -> list[str]:
    return [sheet.getAttribute("name") for sheet in _items(_root(archive, _WORKBOOK), "sheets")]


def calculates_by_hand(archive: zipfile.ZipFile) -> bool:
    settings = _find(_root(archive, _WORKBOOK), "calcPr")
    return settings is not None and settings.getAttribute("calcMode") == "manual"


def rounds_as_displayed(archive: zipfile.ZipFile) -> bool:
    return _rounding_settings(_root(archive, _WORKBOOK)) is not None


def _rounding_settings(book: Element) -> Element | None:
    settings = _find(book, "calcPr")
    is_rounding = settings is not None and settings.getAttribute("fullPrecision") in ("0", "false")
    return settings if is_rounding else None


def splice(theirs: zipfile.ZipFile, ours: zipfile.ZipFile) -> bytes:
    """Their workbook with our sheets after its own. `ours` must come from XlsxWriter."""
    lists = {name: _root(theirs, name) for name in (_WORKBOOK, _RELATIONS, _STYLES, _TYPES)}
    taken = " ".join(theirs.namelist()) + lists[_RELATIONS].toxml()
    prefix = next(prefix for n in count(1) if (prefix := f"railcap{n}_") not in taken)
    first_style, first_rule_style = _add_styles(lists[_STYLES], _root(ours, _STYLES))
    _add_sheets(lists[_WORKBOOK], lists[_RELATIONS], _root(ours, _WORKBOOK), prefix)
    # "Precision as displayed" would round each step of our formulas, and so change the results.
    if (settings := _rounding_settings(lists[_WORKBOOK])) is not None:
        settings.removeAttribute("fullPrecision")
    for entry in _elements(_root(ours, _TYPES)):
        if _MOVED.search(name := entry.getAttribute("PartName")):
            entry.setAttribute("PartName", _MOVED.sub(rf"{prefix}\1", name))
            _append(lists[_TYPES], entry)

    strings = re.findall(r"<si>(.*?)</si>", ours.read("xl/sharedStrings.xml").decode(), re.DOTALL)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as result:
        for name in dict.fromkeys(theirs.namelist()):
            result.writestr(name, _bytes(lists[name]) if name in lists else theirs.read(name))
        for name in filter(_MOVED.search, ours.namelist()):
            text = ours.read(name).decode()
            if name.endswith(".rels"):
                text = _MOVED.sub(rf"{prefix}\1", text)
            elif name.startswith("xl/worksheets/"):
                text = _restyled(text, first_style, first_rule_style, strings)
            result.writestr(_MOVED.sub(rf"{prefix}\1", name), text)
    return buffer.getvalue()


def _add_styles(theirs: Element, ours: Element) -> tuple[int, int]:
    """Returns the numbers that our first cell style and first conditional style now have."""
    first = {name: len(_items(theirs, name)) for name in _STYLE_LISTS}
    used = (int(entry.getAttribute("numFmtId")) for entry in _descendants(theirs, "numFmt"))
    shift = max((number + 1 - _FIRST_OWN_NUMBER_FORMAT for number in used), default=0)
    for entry in (*_items(ours, "numFmts"), *_items(ours, "cellXfs")):
        if int(entry.getAttribute("numFmtId")) >= _FIRST_OWN_NUMBER_FORMAT:
            _shift(entry, "numFmtId", max(shift, 0))
    for style in _items(ours, "cellXfs"):
        for attribute, name in (("fontId", "fonts"), ("fillId", "fills"), ("borderId", "borders")):
            _shift(style, attribute, first[name])
    for name in ("numFmts", "fonts", "fills", "borders", "cellXfs", "dxfs"):
        if entries := _items(ours, name):
            holder = _list(theirs, name, _STYLE_LISTS)
            for entry in entries:
                _append(holder, entry)
            holder.setAttribute("count", str(len(_elements(holder))))
    return first["cellXfs"], first["dxfs"]


def _add_sheets(theirs: Element, relations: Element, ours: Element, prefix: str) -> None:
    known = _items(theirs, "sheets")
    last_id = max((int(sheet.getAttribute("sheetId")) for sheet in known), default=0)
    for number, sheet in enumerate(_items(ours, "sheets"), 1):
        sheet.setAttribute("sheetId", str(last_id + number))
        sheet.setAttribute("xmlns:r", _RELATION)
        sheet.setAttribute("r:id", f"{prefix}{number}")
        _append(_list(theirs, "sheets", _BOOK_LISTS), sheet)
        relation = _new(relations, "Relationship")
        relation.setAttribute("Id", f"{prefix}{number}")
        relation.setAttribute("Type", f"{_RELATION}/worksheet")
        relation.setAttribute("Target", f"worksheets/{prefix}sheet{number}.xml")
        relations.appendChild(relation)
    for name in _items(ours, "definedNames"):
        _shift(name, "localSheetId", len(known))
        _append(_list(theirs, "definedNames", _BOOK_LISTS), name)


def _restyled(sheet: str, first_style: int, first_rule_style: int, strings: list[str]) -> str:
    """Our sheet's XML with its styles renumbered and its text inline."""
    for pattern, first in (
        (r'(<c r="\w+" s=")(\d+)', first_style),
        (r'(<cfRule [^>]*?dxfId=")(\d+)', first_rule_style),
    ):
        pieces = re.split(pattern, sheet)
        pieces[2::3] = [str(int(number) + first) for number in pieces[2::3]]
        sheet = "".join(pieces)
    sheet = sheet.replace(' tabSelected="1" workbookViewId', " workbookViewId", 1)
    return re.sub(
        r' t="s"><v>(\d+)</v>', lambda m: f' t="inlineStr"><is>{strings[int(m[1])]}</is>', sheet
    )


def _root(archive: zipfile.ZipFile, name: str) -> Element:
    root: Element = parseString(archive.read(name)).documentElement
    return root


def _bytes(root: Element) -> bytes:
    return _document(root).toxml(encoding="UTF-8", standalone=True)


def _document(element: Element) -> Document:
    document = element.ownerDocument
    assert document is not None
    return document


def _elements(parent: Element) -> list[Element]:
    return [child for child in parent.childNodes if isinstance(child, Element)]


def _descendants(parent: Element, name: str) -> list[Element]:
    return list(parent.getElementsByTagNameNS("*", name))


def _find(parent: Element, name: str) -> Element | None:
    return next((child for child in _elements(parent) if child.localName == name), None)


def _items(root: Element, name: str) -> list[Element]:
    holder = _find(root, name)
    return [] if holder is None else _elements(holder)


def _new(parent: Element, name: str) -> Element:
    return _document(parent).createElement(f"{parent.prefix}:{name}" if parent.prefix else name)


def _list(root: Element, name: str, order: tuple[str, ...]) -> Element:
    """The named child, made in its proper place if it is not there."""
    children = _elements(root)
    tags = [child.tagName.rpartition(":")[2] for child in children]
    if name in tags:
        return children[tags.index(name)]
    earlier = [index for index, tag in enumerate(tags) if tag in order[: order.index(name)]]
    after = children[max(earlier, default=-1) + 1 :]
    holder = _new(root, name)
    root.insertBefore(holder, after[0] if after else None)
    return holder


def _append(parent: Element, entry: Element) -> None:
    if ":" in parent.tagName:  # some programs write <x:sheet>; ours has no prefix
        entry.setAttribute("xmlns", entry.namespaceURI or _MAIN)
    parent.appendChild(_document(parent).importNode(entry, True))


def _shift(entry: Element, attribute: str, by: int) -> None:
    entry.setAttribute(attribute, str(int(entry.getAttribute(attribute)) + by))
