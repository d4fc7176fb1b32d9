"""Export to Excel, PDF, Word and the printer."""

from functools import partial

from railcap_engine.i18n import tr
from railcap_gui.shell.window import Control, MainWindow

# Key, text, the method of OutputActions, and the shortcut.
_EXPORTS = (
    ("export", tr("Export the data to Excel…"), "export_project", ""),
    ("export_results", tr("Results to Excel…"), "export_results", "Ctrl+E"),
    ("add_results", tr("Add results to a copy of my workbook…"), "add_to_workbook", ""),
    ("template", tr("Blank Excel template…"), "export_template", ""),
)
_PRINTS = (
    ("pdf", tr("Save as PDF…"), "save_pdf", "Ctrl+Shift+P"),
    ("word", tr("Save for Word…"), "save_word", ""),
    ("print_preview", tr("Print preview"), "preview", "Ctrl+F2"),
    ("print", tr("Print…"), "print", "Ctrl+P"),
)
_ON_TOOLBAR = ("export_results", "print")


def _install(window: MainWindow) -> None:
    def run(method: str) -> None:
        # Loaded on first use, so that the window opens sooner.
        from railcap_gui.printing.output_actions import OutputActions

        getattr(OutputActions(window), method)()

    for group in (_EXPORTS, _PRINTS):
        window.menus["file"].addSeparator()
        for key, text, method, shortcut in group:
            window.add_action("file", key, text, partial(run, method), shortcut, key in _ON_TOOLBAR)


CONTROL = Control(30, _install)
