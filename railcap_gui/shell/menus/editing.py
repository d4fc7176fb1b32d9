"""Undo and redo, and the current grid's own commands."""

from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu

from railcap_engine.i18n import tr
from railcap_gui.shell.window import Control, MainWindow


def _install(window: MainWindow) -> None:
    stack = window.session.undo_stack
    window.toolbar.addSeparator()
    undo = window.add_action("edit", "undo", tr("Undo"), stack.undo, "Ctrl+Z", on_toolbar=True)
    redo = window.add_action("edit", "redo", tr("Redo"), stack.redo, on_toolbar=True)
    redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
    for action in (undo, redo):
        action.setPriority(QAction.Priority.LowPriority)  # the icon alone
    undo.setEnabled(stack.canUndo())
    redo.setEnabled(stack.canRedo())
    stack.canUndoChanged.connect(undo.setEnabled)
    stack.canRedoChanged.connect(redo.setEnabled)
    menu = window.menus["edit"]
    menu.addSeparator()
    menu.aboutToShow.connect(partial(_offer_grid_commands, menu))


def _offer_grid_commands(menu: QMenu) -> None:
    from railcap_gui.grids.grid import Grid  # the start page needs no grid

    for action in menu.actions():
        if isinstance(action.parent(), Grid):
            menu.removeAction(action)
    if isinstance(grid := QApplication.focusWidget(), Grid):
        menu.addActions(grid.actions())


CONTROL = Control(50, _install)
