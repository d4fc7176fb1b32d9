"""Opens every page of the registry for every example, and prints what it opened, as JSON.

Pictures of the pages are left in the current folder.
"""

import json
import sys
import traceback

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from railcap_engine.files.examples import list_examples
from railcap_gui.pages.registry import PAGES
from railcap_gui.shell.application import open_window

errors, opened = [], []
sys.excepthook = lambda *error: errors.append("".join(traceback.format_exception(*error)))
application = QApplication([])
window = open_window(language="ru")
for example in list_examples():
    window.documents.open(f"example:{example.name}")
    for entry in PAGES:
        window.show_page(entry.key)
        QTest.qWait(0)
        while window.jobs.unfinished:
            for job in window.jobs.unfinished:
                if job.thread.is_alive():
                    job.thread.join()
            QTest.qWait(10)
        assert window.grab().save(f"{example.name} {entry.key}.png")
        opened.append([example.name, window.current_page])
window.close()
print(json.dumps({"platform": application.platformName(), "opened": opened, "errors": errors}))
