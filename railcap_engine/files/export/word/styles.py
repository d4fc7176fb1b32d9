"""The Word copy's styles and language. A user restyles the whole copy by changing these."""

from dataclasses import dataclass

from docx.document import Document
from docx.oxml.ns import qn

from railcap_engine.files.export.word.markup import Element, element, twips
from railcap_engine.i18n import current_language

BODY, TITLE, SUBTITLE, CAPTION, FOOTER = "Normal", "Title", "Subtitle", "Caption", "Footer"
NOTE, FORMULA, WHERE, PICTURE = "Note", "Formula", "Where", "Picture"
FIGURE_CAPTION, TABLE_TEXT, SMALL_TABLE_TEXT = "FigureCaption", "TableText", "SmallTableText"
FORM_TEXT, SPACER, CONTENTS_HEADING = "FormText", "Spacer", "TOCHeading"
HEADINGS = ("Heading1", "Heading2")
CONTENTS_ENTRY, LIST_ENTRY = "TOC1", "ListParagraph"
GRID_TABLE = "TableGrid"

_FONT = "Times New Roman"
_LOCALES = {"en": "en-GB", "ru": "ru-RU", "uz": "uz-Latn-UZ"}
_SYMBOL_TAB_MM, _DASH_TAB_MM, _MEANING_TAB_MM = 9, 21, 27
_MARKER_MM = 8


@dataclass(frozen=True)
class _Style:
    name: str
    """Word knows its own styles by these English names, whatever its language."""
    size_pt: float = 11
    before_pt: int = 0
    after_pt: int = 0
    align: str = "left"
    is_bold: bool = False
    keep_with_next: bool = False


_STYLES = {
    BODY: _Style("Normal", after_pt=5),
    TITLE: _Style("Title", 16, 10, 4, "center", is_bold=True),
    SUBTITLE: _Style("Subtitle", 12, 0, 8, "center"),
    HEADINGS[0]: _Style("heading 1", 14, 14, 6, is_bold=True, keep_with_next=True),
    HEADINGS[1]: _Style("heading 2", 12, 10, 4, is_bold=True, keep_with_next=True),
    LIST_ENTRY: _Style("List Paragraph", 10, after_pt=2),
    CONTENTS_HEADING: _Style("TOC Heading", 14, 14, 6, is_bold=True, keep_with_next=True),
    CONTENTS_ENTRY: _Style("toc 1", after_pt=2),
    CAPTION: _Style("caption", 11, 6, 3, keep_with_next=True),
    FIGURE_CAPTION: _Style("Figure Caption", 11, 2, 8, "center"),
    PICTURE: _Style("Picture", before_pt=4, align="center"),
    NOTE: _Style("Note", 9.5, after_pt=4),
    FORMULA: _Style("Formula", 11, 3, 3, "center"),
    WHERE: _Style("Where", 10),
    TABLE_TEXT: _Style("Table Text", 9.5, 1),
    SMALL_TABLE_TEXT: _Style("Small Table Text", 8, 1, 1),
    FORM_TEXT: _Style("Form Text", 11),
    SPACER: _Style("Spacer", 5),
    FOOTER: _Style("footer", 8, align="right"),
}


def letter_width_mm(style: str) -> float:
    """A little over the mean, for sizing columns."""
    return 0.19 * _STYLES[style].size_pt


def set_styles(document: Document, text_width_mm: float) -> None:
    """In place of the template's, which are many and coloured."""
    locale = _LOCALES[current_language()]
    fonts = element("w:rFonts", ascii=_FONT, hAnsi=_FONT, cs=_FONT, eastAsia=_FONT)
    letters = element("w:rPrDefault", element("w:rPr", fonts, element("w:lang", val=locale)))
    document.styles.element[:] = [
        element("w:docDefaults", letters),
        *(_paragraph_style(key, style, text_width_mm) for key, style in _STYLES.items()),
        _grid_table(),
    ]
    document.core_properties.language = locale
    for setting in document.settings.element.iter(qn("w:themeFontLang")):
        setting.set(qn("w:val"), locale)
    for setting in document.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")  # or Word opens it as a file of an old version


def _paragraph_style(key: str, style: _Style, text_width_mm: float) -> Element:
    tabs = indent = None
    if key == WHERE:
        stops = (_SYMBOL_TAB_MM, _DASH_TAB_MM, _MEANING_TAB_MM)
        tabs = element("w:tabs", *(element("w:tab", val="left", pos=twips(mm)) for mm in stops))
        indent = element("w:ind", left=twips(stops[-1]), hanging=twips(stops[-1]))
    elif key == LIST_ENTRY:
        indent = element("w:ind", left=twips(_MARKER_MM), hanging=twips(_MARKER_MM))
    elif key == CONTENTS_ENTRY:
        dotted = element("w:tab", val="right", leader="dot", pos=twips(text_width_mm))
        tabs = element("w:tabs", dotted)
    layout = element(
        "w:pPr",
        element("w:keepNext") if style.keep_with_next else None,
        element("w:widowControl"),
        tabs,
        element("w:spacing", before=20 * style.before_pt, after=20 * style.after_pt),
        indent,
        element("w:jc", val=style.align),
        element("w:outlineLvl", val=HEADINGS.index(key)) if key in HEADINGS else None,
    )
    size = element("w:sz", val=round(2 * style.size_pt))
    return element(
        "w:style",
        element("w:name", val=style.name),
        None if key == BODY else element("w:basedOn", val=BODY),
        element("w:next", val=BODY) if style.keep_with_next else None,
        element("w:qFormat"),
        layout,
        element("w:rPr", element("w:b") if style.is_bold else None, size),
        type="paragraph",
        styleId=key,
        default=int(key == BODY),
    )


def thin_line(tag: str) -> Element:
    return element(tag, val="single", sz=4, space=0, color="auto")


def _grid_table() -> Element:
    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    borders = element("w:tblBorders", *(thin_line(f"w:{side}") for side in sides))
    name = element("w:name", val="Table Grid")
    return element("w:style", name, element("w:tblPr", borders), type="table", styleId=GRID_TABLE)
