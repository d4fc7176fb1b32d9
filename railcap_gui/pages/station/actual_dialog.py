"""Shows how the logs are averaged, and takes the means as the actual figures."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from railcap_engine.i18n import format_number, tr
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.project import Project
from railcap_engine.model.station import Facility
from railcap_engine.reports.document import Row, Table
from railcap_engine.station.actual import ActualFigure, actual_figures, with_actual_figures
from railcap_gui.results.table import TableView
from railcap_gui.shell.documents import finish_editing
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import label, tell

_WIDTH = 820


def take_actual_figures(parent: QWidget, session: Session, study: str) -> None:
    """Ask, then type the logs' means into the study's actual rows as one undo step."""
    finish_editing()
    project = session.project
    if not actual_figures(project, study):
        message = tr(
            "The logs give no figures for this station's facilities. Enter a log, and name its "
            "parks, humps and lead tracks as in Facilities."
        )
        tell(parent, message)
        return
    dialog = ActualDialog(parent, project, study)
    if dialog.exec():
        edited = with_actual_figures(project, study, dialog.figures())
        session.edit(edited, tr("Actual figures from the logs"))
    dialog.deleteLater()


class ActualDialog(QDialog):
    def __init__(self, parent: QWidget, project: Project, study: str) -> None:
        super().__init__(parent)
        self._project, self._study = project, study
        self.setWindowTitle(str(tr("Actual figures from the logs")))
        self.setMinimumWidth(_WIDTH)
        self.averaging = TableView()
        self.rounded_up = QCheckBox(str(tr("Round the means up to whole numbers")))
        self.rounded_up.toggled.connect(self._show)
        names = dict.fromkeys(figure.facility for figure in actual_figures(project, study))
        self.facilities = _Ticks(list(names))
        self.facilities.itemChanged.connect(self._show)
        buttons = QDialogButtonBox()
        self._take = buttons.addButton(str(tr("Take the figures")), buttons.ButtonRole.AcceptRole)
        buttons.addButton(str(tr("Cancel")), buttons.ButtonRole.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        explanation = tr(
            "Each figure is a column of a log, added up and divided by its filled rows. A park's "
            "time per train is its mean dwell, by: {source}.",
            source=project.station_studies.dwell_source.label,
        )
        layout = QVBoxLayout(self)
        for widget in (label(explanation), self.facilities, self.averaging, self.rounded_up):
            layout.addWidget(widget)
        layout.addStretch()
        layout.addWidget(buttons)
        self._show()

    def figures(self) -> list[ActualFigure]:
        figures = actual_figures(self._project, self._study, self.rounded_up.isChecked())
        ticked = self.facilities.ticked()
        return [figure for figure in figures if figure.facility in ticked]

    def _show(self) -> None:
        rows = [
            Row(
                (
                    figure.facility,
                    fields_of(Facility)[figure.column].heading,
                    f"{figure.mean.substituted()} = {format_number(figure.mean.value, 2)}",
                    figure.before,
                    figure.after,
                )
            )
            for figure in self.figures()
        ]
        headings = (
            tr("Facility"),
            tr("Quantity"),
            tr("Sum / rows"),
            tr("In use now"),
            tr("To be used"),
        )
        self.averaging.show_block(Table("", headings, rows))
        self._take.setEnabled(bool(rows))


class _Ticks(QListWidget):
    """Names in a row, all ticked at first."""

    def __init__(self, names: list[str]) -> None:
        super().__init__()
        self.setFlow(QListWidget.Flow.LeftToRight)
        self.setWrapping(True)
        self.setSpacing(3)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setAccessibleName(str(tr("Facilities")))
        self.setFixedHeight(2 * self.fontMetrics().height() + 24)
        for name in names:
            QListWidgetItem(name, self).setCheckState(Qt.CheckState.Checked)

    def ticked(self) -> set[str]:
        items = map(self.item, range(self.count()))
        return {item.text() for item in items if item.checkState() == Qt.CheckState.Checked}
