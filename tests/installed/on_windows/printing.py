"""Prints the example's A3 graph or its report on the default printer, as the window does.

python printing.py graph|report    also writes the same pages as expected.pdf
"""

import json
import sys

from PySide6.QtGui import QPdfWriter
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from railcap_engine.files.examples import load_example
from railcap_engine.reports.note.assembly import calculation_note
from railcap_engine.reports.report import build_report, chosen_sheets
from railcap_gui.pages.graph.drawing.paper import GraphSheets
from railcap_gui.pages.graph.drawing.paper_options import PaperOptions
from railcap_gui.printing.output import printable_pages
from railcap_gui.printing.pages import paginate
from railcap_gui.printing.printer import print_pages, send_to_printer
from railcap_gui.shell.jobs import JobRunner
from railcap_gui.shell.session import Session

application = QApplication([])
project = load_example("angren-pop")
if sys.argv[1] == "graph":
    pages = GraphSheets(project, PaperOptions("A3")).pages()[:1]
else:
    note = calculation_note(build_report(project, chosen_sheets(project)[:1]))
    pages = printable_pages(note, list(paginate(note)))[:1]
list(print_pages(QPdfWriter("expected.pdf"), pages))

parent, said = QWidget(), []
session = Session(JobRunner(parent))
session.status.connect(said.append)
session.jobs.refused.connect(said.append)
QPrintDialog.exec = lambda _: 1  # the user presses Print
send_to_printer(parent, session, pages)
while session.jobs.unfinished:
    QTest.qWait(10)
print(json.dumps(said))
