"""A Word file in the making: its paper, its page numbers, its contents and its pictures."""

import copy
import datetime
import io
from collections.abc import Iterable
from dataclasses import dataclass

import docx
from docx.enum.section import WD_ORIENTATION
from docx.oxml.ns import qn
from docx.shared import Mm

from railcap_engine.files.export.word import styles
from railcap_engine.files.export.word.markup import (
    Element,
    element,
    field,
    field_end,
    field_start,
    paragraph,
    run,
    writable,
)
from railcap_engine.i18n import Label
from railcap_engine.version import __version__

_PROGRAM = f"RailCap {__version__}"
_LONGEST_PROPERTY = 255
_FOOTER_MM = 8
_UNUSED_PARTS = ("/stylesWithEffects", "/numbering", "/customXml", "/thumbnail")


@dataclass(frozen=True)
class Paper:
    """In millimetres, as it is read."""

    width: float
    height: float
    margins: tuple[float, float, float, float]
    """Left, top, right and bottom."""

    @property
    def text_width(self) -> float:
        return self.width - self.margins[0] - self.margins[2]

    @property
    def text_height(self) -> float:
        return self.height - self.margins[1] - self.margins[3]


A4 = Paper(210, 297, (20, 14, 12, 18))
A4_TURNED = Paper(297, 210, (14, 18, 14, 16))
A3_TURNED = Paper(420, 297, (20, 10, 10, 14))


@dataclass(frozen=True)
class Picture:
    png: bytes
    width_mm: float
    height_mm: float
    description: Label
    """For a screen reader."""


class WordFile:
    def __init__(self, title: Label) -> None:
        self._document = document = docx.Document()
        self._end = document.element.body.sectPr
        self._headings: list[str] = []
        self._contents: Element | None = None
        self._picture_count = 0
        self._is_page_fresh, self._wants_new_page = True, False
        self._section = document.sections[0]
        self._set_paper(A4)
        styles.set_styles(document, A4.text_width)
        for holder in (document.part, document.part.package):
            for key, relation in list(holder.rels.items()):
                if relation.reltype.endswith(_UNUSED_PARTS):
                    del holder.rels[key]
        about = document.core_properties
        about.title = writable(title)[:_LONGEST_PROPERTY]
        about.author = about.last_modified_by = _PROGRAM
        about.comments = ""
        about.created = about.modified = datetime.datetime.now(datetime.UTC)
        words = filter(None, (str(title), _PROGRAM, f"{datetime.date.today():%d.%m.%Y}"))
        self._section.footer.is_linked_to_previous = False
        self._section.footer._element[:] = [
            paragraph(styles.FOOTER, run(" · ".join(words) + " · "), *field("PAGE", "1"))
        ]

    def add(self, elements: Iterable[Element]) -> None:
        for made in elements:
            if self._wants_new_page:
                first = next(made.iter(qn("w:pPr")))
                first.pageBreakBefore_val = True
            self._is_page_fresh = self._wants_new_page = False
            self._end.addprevious(made)

    def add_text(self, text: Label, style: str) -> None:
        self.add([paragraph(style, run(text))])

    def add_heading(self, text: Label, level: int) -> None:
        """Those of level 1 are the contents."""
        content = [run(text)]
        if level == 1:
            self._headings.append(str(text))
            number = len(self._headings)
            start = element("w:bookmarkStart", id=number, name=_bookmark(number))
            content = [start, *content, element("w:bookmarkEnd", id=number)]
        self.add([paragraph(styles.HEADINGS[level - 1], *content)])

    def add_contents(self, title: Label) -> None:
        self.add_text(title, styles.CONTENTS_HEADING)
        self._contents = paragraph(styles.SPACER)
        self.add([self._contents])

    def add_pictures(self, pictures: Iterable[Picture], caption: Label) -> None:
        """Side by side, over their caption."""
        runs = []
        for picture in pictures:
            size = Mm(picture.width_mm), Mm(picture.height_mm)
            inline = self._document.part.new_pic_inline(io.BytesIO(picture.png), *size)
            self._picture_count += 1
            inline.docPr.set("id", str(self._picture_count))
            inline.docPr.set("descr", writable(str(picture.description) or caption))
            for side in "TBLR":
                inline.set(f"dist{side}", "0")
            runs.append(element("w:r", element("w:drawing", inline)))
        self.add([paragraph(styles.PICTURE, *runs, keep_with_next=bool(str(caption)))])
        if str(caption):
            self.add_text(caption, styles.FIGURE_CAPTION)

    def new_page(self) -> None:
        self._wants_new_page = not self._is_page_fresh

    def use_paper(self, paper: Paper) -> None:
        """Other paper begins a section of its own, on a new page."""
        if paper == self.paper:
            return
        if not self._is_page_fresh:
            # The last paragraph of a section describes it.
            self._wants_new_page = False
            if self._end.getprevious().tag != qn("w:p"):
                self.add([paragraph(styles.SPACER)])
            self._end.getprevious().set_sectPr(copy.deepcopy(self._end))
            self._is_page_fresh = True
        self._set_paper(paper)

    def content(self) -> bytes:
        if self._contents is not None and self._headings:
            self._fill_contents(self._contents)
        buffer = io.BytesIO()
        self._document.save(buffer)
        return buffer.getvalue()

    def _set_paper(self, paper: Paper) -> None:
        self.paper, section = paper, self._section
        is_turned = paper.width > paper.height
        section.orientation = WD_ORIENTATION.LANDSCAPE if is_turned else WD_ORIENTATION.PORTRAIT
        section.page_width, section.page_height = Mm(paper.width), Mm(paper.height)
        left, top, right, bottom = map(Mm, paper.margins)
        section.left_margin, section.top_margin = left, top
        section.right_margin, section.bottom_margin = right, bottom
        section.header_distance = section.footer_distance = Mm(_FOOTER_MM)

    def _fill_contents(self, end: Element) -> None:
        """Only the word processor knows the pages, so it is asked to number them on opening."""
        for number, text in enumerate(self._headings, 1):
            link = element("w:hyperlink", run(text), anchor=_bookmark(number))
            start = field_start(r'TOC \o "1-1" \h \z') if number == 1 else []
            end.addprevious(paragraph(styles.CONTENTS_ENTRY, *start, link))
        end.append(field_end())
        settings = self._document.settings.element
        settings.find(qn("w:compat")).addprevious(element("w:updateFields", val="true"))


def _bookmark(number: int) -> str:
    return f"_Toc{number:09d}"
