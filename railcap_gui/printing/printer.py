"""The one way to put pages of any size on a printer or into a PDF.

A PDF takes each page at its own size. A printer is asked for the paper that most of the pages
need, and may have other paper and edges that it cannot reach. So each page is turned, and shrunk
if it must be, onto what the printer really gives.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from statistics import mode

from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QTransform
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QWidget

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.problems import InputError
from railcap_gui.printing.lettering import UNITS_PER_INCH, UNITS_PER_MM
from railcap_gui.shell.jobs import Steps
from railcap_gui.shell.session import Session

_MM = QPageLayout.Unit.Millimeter
_LANDSCAPE, _PORTRAIT = QPageLayout.Orientation.Landscape, QPageLayout.Orientation.Portrait
_FAILED = (QPrinter.PrinterState.Error, QPrinter.PrinterState.Aborted)
_NOT_TAKEN = tr("The printer did not take the page. Check it, or save a PDF.")


@dataclass(frozen=True)
class PrintablePage:
    size: QSizeF
    """As it is read, in units of 1/96 inch."""
    paint: Callable[[QPainter], object]
    """Draws in those units, with the origin at the paper's corner."""
    blank_edge_mm: float = 8
    """Nothing is drawn nearer than this to an edge, so a printer's margins may cover it."""


class ChosenPrinter(QPrinter):
    """A printer as the user left it in the print dialog."""

    has_users_paper = False


def send_to_printer(
    parent: QWidget, session: Session, pages: Sequence[PrintablePage], language: str | None = None
) -> bool:
    """Ask which printer, and print as a job. False if the user chose none."""
    if (printer := choose_printer(parent, pages)) is None:
        return False

    def send() -> Steps[None]:
        yield from print_pages(printer, pages)

    def say_sent(_: None) -> None:
        session.status.emit(str(_sent(printer, pages)))

    session.jobs.start(tr("Sending to the printer…"), lambda _: send(), say_sent, language=language)
    return True


def choose_printer(parent: QWidget, pages: Sequence[PrintablePage]) -> QPrinter | None:
    """The system's print dialog, which opens on the pages' paper."""
    printer = ChosenPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setDocName(parent.windowTitle())
    _ask_for_paper(printer, pages)
    name, offered = printer.printerName(), printer.pageLayout().pageSize()
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, len(pages))
    accepted = dialog.exec()
    dialog.setParent(None)  # or it would outlive the printer that it points to
    # Another printer comes with its own default paper, which nobody chose.
    is_changed = not printer.pageLayout().pageSize().isEquivalentTo(offered)
    printer.has_users_paper = is_changed and printer.printerName() == name
    return printer if accepted else None


def print_pages(device: QPagedPaintDevice, pages: Sequence[PrintablePage]) -> Iterator[int]:
    """Draw the pages in the device's page ranges, yielding the number of each when it is done.

    Raises InputError unless the device took them all.
    """
    wanted = _in_ranges(device, pages)
    if not wanted:
        raise InputError(tr("Choose pages from 1 to {count} to print.", count=len(pages)))
    printer, painter = device if isinstance(device, QPrinter) else None, QPainter()
    if printer is not None:  # once: few printers can change their paper within a job
        _ask_for_paper(printer, list(wanted.values()))
    try:
        for number, page in wanted.items():
            if printer is None:
                device.setPageLayout(_layout_of(page.size))
            if not (device.newPage() if painter.isActive() else painter.begin(device)):
                raise InputError(_NOT_TAKEN)
            dots = (device.logicalDpiX() / UNITS_PER_INCH, device.logicalDpiY() / UNITS_PER_INCH)
            painter.save()
            painter.setTransform(placed(page, device.pageLayout()) * QTransform.fromScale(*dots))
            page.paint(painter)
            painter.restore()
            yield number
        if not painter.end() or (printer is not None and printer.printerState() in _FAILED):
            raise InputError(_NOT_TAKEN)
    finally:
        if painter.isActive():
            if printer is not None:
                printer.abort()
            painter.end()


def placed(page: PrintablePage, layout: QPageLayout) -> QTransform:
    """From the page to the paper, both in units of 1/96 inch from their corner."""
    paper = QRectF(QPointF(), layout.fullRect(_MM).size() * UNITS_PER_MM)
    in_mm = QPageLayout(layout)
    in_mm.setUnits(_MM)
    reach = paper.marginsRemoved(in_mm.minimumMargins() * UNITS_PER_MM)
    is_turned = _is_landscape(page.size) != _is_landscape(paper.size())
    size = page.size.transposed() if is_turned else page.size
    ink = size.shrunkBy(QMarginsF(1, 1, 1, 1) * (page.blank_edge_mm * UNITS_PER_MM))
    scale = min(
        paper.width() / size.width(),
        paper.height() / size.height(),
        reach.width() / ink.width(),
        reach.height() / ink.height(),
    )
    # In the middle of the paper, or as near to it as the printer reaches.
    half = ink * scale / 2
    x = min(max(paper.center().x(), reach.left() + half.width()), reach.right() - half.width())
    y = min(max(paper.center().y(), reach.top() + half.height()), reach.bottom() - half.height())
    transform = QTransform.fromTranslate(x, y).scale(scale, scale)
    if is_turned:  # the top of a landscape page goes to the binding of an upright one
        transform.rotate(-90 if _is_landscape(page.size) else 90)
    return transform.translate(-page.size.width() / 2, -page.size.height() / 2)


def _in_ranges(
    device: QPagedPaintDevice, pages: Sequence[PrintablePage]
) -> dict[int, PrintablePage]:
    ranges = device.pageRanges()
    return {n: page for n, page in enumerate(pages, 1) if ranges.isEmpty() or ranges.contains(n)}


def _is_landscape(size: QSizeF) -> bool:
    return size.width() > size.height()


def _layout_of(size: QSizeF) -> QPageLayout:
    upright = size.transposed() if _is_landscape(size) else size
    paper = QPageSize(upright / UNITS_PER_MM, QPageSize.Unit.Millimeter)
    return QPageLayout(paper, _LANDSCAPE if _is_landscape(size) else _PORTRAIT, QMarginsF())


def _ask_for_paper(printer: QPrinter, pages: Sequence[PrintablePage]) -> None:
    """Not by `setPageLayout`, which a printer refuses whole if it cannot keep the margins."""
    printer.setFullPage(True)
    if isinstance(printer, ChosenPrinter) and printer.has_users_paper:
        return
    wanted = _layout_of(QSizeF(*mode((page.size.width(), page.size.height()) for page in pages)))
    printer.setPageOrientation(wanted.orientation())
    # Qt passes on any size at all, and a printer that lacks it would cut the page off. Setting
    # even its own size makes it give its margins for this orientation.
    papers = papers_of(printer)
    has_it = not papers or any(wanted.pageSize().isEquivalentTo(paper) for paper in papers)
    printer.setPageSize(wanted.pageSize() if has_it else printer.pageLayout().pageSize())


def papers_of(printer: QPrinter) -> list[QPageSize]:
    """Empty for a file, which takes any paper."""
    is_file = printer.outputFormat() == QPrinter.OutputFormat.PdfFormat
    return [] if is_file else QPrinterInfo(printer).supportedPageSizes()


def _sent(printer: QPrinter, pages: Sequence[PrintablePage]) -> Label:
    layout = printer.pageLayout()
    areas = (placed(page, layout).determinant() for page in _in_ranges(printer, pages).values())
    percent = round(100 * min(areas) ** 0.5)
    if percent == 100:
        return tr("Sent to the printer.")
    scaled = tr(
        "To fit its {paper} paper, pages are printed at {percent} % of their size.",
        paper=layout.pageSize().name(),
        percent=percent,
    )
    return joined((tr("Sent to the printer."), scaled), " ")
