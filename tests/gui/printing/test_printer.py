"""Pages on what a printer gives. tests/installed prints to a Windows printer with real margins."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader
from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QPageLayout, QPageRanges, QPageSize, QPdfWriter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter

from railcap_engine.files.examples import load_example
from railcap_engine.model.problems import InputError
from railcap_gui.pages.graph.dialogs import PrintDialog
from railcap_gui.printing import printer as printing
from railcap_gui.printing.printer import PrintablePage, placed, print_pages, send_to_printer
from tests.support import user
from tests.support.jobs import finish_jobs

MM = 96 / 25.4
A4, A3 = QPageSize(QPageSize.PageSizeId.A4), QPageSize(QPageSize.PageSizeId.A3)
SIZES = [(210, 297), (297, 210), (420, 297), (297, 420), (1189, 841), (215.9, 279.4)]


def page_of(width_mm, height_mm):
    return PrintablePage(QSizeF(width_mm, height_mm) * MM, lambda p: p.drawLine(40, 40, 90, 90))


def paper_of(width_mm, height_mm, margins_mm):
    size = QPageSize(QSizeF(*sorted((width_mm, height_mm))), QPageSize.Unit.Millimeter)
    facing, margins = QPageLayout.Orientation(int(width_mm > height_mm)), QMarginsF(*margins_mm)
    return QPageLayout(size, facing, margins, QPageLayout.Unit.Millimeter, margins)


def sizes_mm(path):
    boxes = [page.mediabox for page in PdfReader(path).pages]
    return [(round(box.width * 25.4 / 72), round(box.height * 25.4 / 72)) for box in boxes]


@pytest.fixture
def tray(tmp_path):
    return tmp_path / "paper.pdf"


@pytest.fixture
def in_print_dialog(monkeypatch, tray):
    """Call it with what the user does to the printer there."""

    def answer(change=lambda printer: None):
        def accept(dialog):
            dialog.printer().setOutputFileName(str(tray))
            change(dialog.printer())
            return 1

        monkeypatch.setattr(QPrintDialog, "exec", accept)

    monkeypatch.setattr(printing, "papers_of", lambda _: [A4, A3])
    monkeypatch.setattr(QPrinter, "printerName", lambda _: "The only printer")
    return answer


@given(st.sampled_from(SIZES), st.sampled_from(SIZES), st.tuples(*[st.integers(0, 25)] * 4))
def test_all_the_ink_lands_where_the_printer_reaches(page_mm, paper_mm, margins):
    page = page_of(*page_mm)
    ink = QRectF(QPointF(), page.size).marginsRemoved(QMarginsF(8, 8, 8, 8) * MM)
    reach = QRectF(0, 0, *paper_mm).marginsRemoved(QMarginsF(*margins) - 0.2)
    transform = placed(page, paper_of(*paper_mm, margins))
    landed = transform.mapRect(ink)
    assert reach.contains(QRectF(landed.topLeft() / MM, landed.size() / MM))
    assert (landed.width() > landed.height()) == (paper_mm[0] > paper_mm[1])
    assert transform.determinant() > 0  # not mirrored


def test_usual_margins_neither_move_nor_shrink_a_page():
    transform = placed(page_of(420, 297), paper_of(420, 297, (4.2, 4.2, 6, 5)))
    corner = transform.map(QPointF(400, 280) * MM) / MM
    assert (corner.x(), corner.y()) == pytest.approx((400, 280), abs=0.01)


def test_a_landscape_page_has_its_top_at_the_binding_of_upright_paper():
    top = placed(page_of(297, 210), paper_of(210, 297, (0, 0, 0, 0))).map(QPointF(148.5, 0) * MM)
    assert (top.x() / MM, top.y() / MM) == pytest.approx((0, 148.5), abs=0.01)


def test_a_pdf_takes_each_page_at_its_own_size(tray):
    pages = [page_of(*size) for size in SIZES[:5]]
    assert list(print_pages(QPdfWriter(str(tray)), pages)) == [1, 2, 3, 4, 5]
    assert sizes_mm(tray) == SIZES[:5]


def print_graph(window):
    window.session.open(load_example("angren-pop"))
    dialog = PrintDialog(window, window.session)
    dialog.paper.setCurrentText("A3")
    dialog.show()
    user.click_button(dialog, "Print…")
    finish_jobs(window)
    return window.statusBar().currentMessage()


def test_an_a3_graph_gets_a3_landscape_paper(window, in_print_dialog, tray):
    in_print_dialog()
    assert print_graph(window) == "Sent to the printer."
    assert sizes_mm(tray) == [(420, 297)]


def test_a_printer_with_no_a3_prints_it_smaller_and_says_so(
    window, in_print_dialog, tray, monkeypatch
):
    monkeypatch.setattr(printing, "papers_of", lambda _: [A4])
    in_print_dialog(lambda printer: printer.setPageSize(A4))
    assert "A4 paper, pages are printed at 71 %" in print_graph(window)
    assert sizes_mm(tray) == [(297, 210)]


def test_paper_chosen_in_the_print_dialog_stands(window, in_print_dialog, tray):
    in_print_dialog(lambda printer: printer.setPageSize(A4))
    assert "71 %" in print_graph(window)
    assert sizes_mm(tray) == [(297, 210)]


def test_a_printer_that_takes_nothing_is_never_said_to_have_it(window, in_print_dialog, tray):
    in_print_dialog(lambda printer: printer.setOutputFileName(str(tray / "absent" / "a.pdf")))
    with user.answering(window, "Close") as texts:
        assert send_to_printer(window, window.session, [page_of(420, 297)])
        finish_jobs(window)
    assert "did not take the page" in texts[0]
    assert "Sent" not in window.statusBar().currentMessage()


def test_a_range_that_holds_no_page_is_refused(tray):
    writer = QPdfWriter(str(tray))
    writer.setPageRanges(QPageRanges.fromString("5-6"))
    with pytest.raises(InputError, match="from 1 to 1"):
        list(print_pages(writer, [page_of(210, 297)]))
