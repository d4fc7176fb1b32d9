import json
import os
import subprocess
from contextlib import contextmanager

import pytest
from pypdf import PdfReader

from environment import ROOT
from railcap_gui.pages.registry import PAGES
from tests.support.x_screen import Screen

EXAMPLE = "example:angren-pop"


def test_capacity_gives_the_published_figures(installed):
    result = json.loads(installed.run("capacity", EXAMPLE, "--json"))
    assert result["capacity_pairs"] == pytest.approx(17.83, abs=0.005)
    assert result["freight_pairs"] == 11
    assert result["carrying_mt"] == pytest.approx(12.8, abs=0.05)


def test_russian_is_printed(installed):
    assert "пар".encode() in installed.run("capacity", EXAMPLE, "--lang", "ru")


def test_a_graph_is_built(installed):
    result = json.loads(installed.run("graph", EXAMPLE, "--time-limit", "5", "--json"))
    assert 0 < result["freight_pairs"] <= result["upper_bound_pairs"]
    assert len(result["trains"]) >= 2 * result["freight_pairs"]


def test_a_pdf_is_written_with_no_display(installed):
    installed.run("report", EXAMPLE, "-o", "отчёт 1.pdf", "--lang", "ru")
    pages = PdfReader(installed.home / "отчёт 1.pdf").pages
    assert "17,8" in "".join(page.extract_text() for page in pages)


def test_a_workbook_is_written_and_read(installed):
    installed.run("convert", EXAMPLE, "-o", "участок.xlsx")
    assert json.loads(installed.run("capacity", "участок.xlsx", "--json"))["freight_pairs"] == 11


def test_the_whole_manual_travels(installed):
    top = installed.programs if (installed.programs / "_internal").exists() else None
    bundled = next((top or installed.programs.parent).rglob("railcap_engine/bundled"))
    for source, copy in (("docs", "docs"), ("resources/help", "help")):
        pages = {page.relative_to(ROOT / source) for page in (ROOT / source).rglob("*.md")}
        assert pages and all((bundled / copy / page).is_file() for page in pages)


@contextmanager
def running(installed, display, name, *words, **options):
    options |= installed.options(DISPLAY=display)
    with subprocess.Popen([installed.programs / name, "--lang=en", *words], **options) as program:
        try:
            yield Screen(display, program)
            assert program.wait(timeout=120) == 0
        finally:
            program.kill()
            for log in installed.home.rglob("errors.log"):
                pytest.fail(log.read_text(encoding="utf-8"))


def test_railcap_alone_opens_the_window(installed, display):
    with running(installed, display, "railcap") as screen:
        screen.focus("^Untitled.*RailCap")
        screen.press_until_it_ends("^Untitled.*RailCap", "ctrl+q")


def test_with_no_console_every_page_and_the_help_open(installed, display):
    def close_console():  # Python then sets sys.stdout and sys.stderr to None
        os.closerange(0, 3)

    with running(installed, display, "railcap-window", EXAMPLE, preexec_fn=close_console) as screen:
        window = screen.focus("^Angren.*RailCap")
        screen.do("mousemove", "--window", window, "60", "200", "click", "1")  # the list of pages
        screen.do("key", "--delay", "300", "Home", *["Down"] * (len(PAGES) - 1), "F1")
        screen.focus("^Help.*RailCap")
        screen.do("key", "Escape")
        screen.press_until_it_ends("^Angren.*RailCap", "ctrl+q")


def test_the_frozen_folder_has_its_licences(built):
    licences = built("frozen") / "licences"
    for name in ("RailCap", "Python", "Qt", "DejaVu fonts", "numpy", "ortools", "pydantic"):
        assert any(file.is_file() for file in (licences / name).rglob("*")), name
