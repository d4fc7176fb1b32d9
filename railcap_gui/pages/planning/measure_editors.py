"""The editors of a measure's fields. Each fills some columns of one or more rows."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QHeaderView,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.declaration import Field, Kind, fields_of
from railcap_engine.model.fields.values import NO, YES, value_label
from railcap_engine.model.line import Line, Section
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Measure
from railcap_engine.model.schema import settings
from railcap_engine.planning.measures.declaration import KindOfMeasure, Site
from railcap_engine.planning.measures.setting_measure import BASE_GROUPS
from railcap_engine.planning.measures.value_text import shown_value, stored_value
from railcap_gui.grids.clipboard import pasted_rows
from railcap_gui.pages.registry import PAGES
from railcap_gui.widgets import columns
from railcap_gui.widgets.common import tell, tooltip, unmarked

Entries: TypeAlias = Mapping[str, str]
FIELDS = fields_of(Measure)


class MeasureForm(QWidget):
    """The fields of one kind of measure."""

    edited = Signal()

    def __init__(self, project: Project, measures: Sequence[Measure]) -> None:
        """`project` is what the measure starts on; `measures` are the rows being changed."""
        super().__init__()
        self._project, self._measures = project, measures
        self._first = measures[0] if measures else Measure()
        self.form = QFormLayout(self)
        self.form.setContentsMargins(0, 0, 0, 0)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.lines: dict[str, QLineEdit] = {}
        self.boxes: dict[str, QComboBox] = {}
        self.stations: QListWidget | None = None
        self.times: TimesTable | None = None

    def rows(self) -> list[Entries]:
        """What was entered, a mapping for each row that the measure takes."""
        common = {name: line.text() for name, line in self.lines.items()}
        for name, box in self.boxes.items():
            if name == "section":
                common["from_station"], common["to_station"] = box.currentData() or ("", "")
            elif name == "value":
                common[name] = stored_value(self._setting_field(), box.currentText())
            else:
                common[name] = box.currentData() or ""
        names = self._project.line.station_names()
        ends = [common.get("from_station"), common.get("to_station")]
        if "to_station" in self.boxes and ends == names[:1] + names[-1:]:
            common["from_station"] = common["to_station"] = ""  # the whole line, however it grows
        if self.times:
            return self.times.rows()
        if self.stations is None:
            return [common]
        items = [self.stations.item(row) for row in range(self.stations.count())]
        ticked = [item.text() for item in items if item.checkState() == Qt.CheckState.Checked]
        return [{**common, "station": name} for name in ticked or [""]]

    def add_editors(self, kind: KindOfMeasure, offered: Section | None) -> None:
        """The site's editor, which starts at the `offered` section, then one for each value."""
        ends = [offered.from_station, offered.to_station] if offered else []
        match kind.site:
            case Site.EACH_SECTION:
                self.add_times()  # the table holds the values too
                return
            case Site.POINT:
                self.add_section(offered)
            case Site.STRETCH:
                names = self._project.line.station_names() or [""]
                self.add_stretch(ends or [names[0], names[-1]])
            case Site.STATIONS:
                self.add_stations(ends)
        for name in kind.values:
            if name in kind.options:
                self.add_box(name, kind.options[name](self._project))
            elif name == "setting":
                self.add_setting()
            elif name not in self.boxes:  # a setting's editor has added its value's
                self.add_line(name)

    def add_line(self, name: str) -> None:
        field = FIELDS[name]
        self.lines[name] = line = QLineEdit(str(value_label(field, getattr(self._first, name))))
        line.setPlaceholderText(str(field.about.hint or ""))
        line.setToolTip(tooltip(field.about.hint or ""))
        line.textChanged.connect(self.edited)
        self.form.addRow(unmarked(field.heading), line)

    def add_box(
        self, name: str, options: Sequence[tuple[Label, object]], usual: object = None
    ) -> QComboBox:
        """A value that is no longer among the options stays on show, to be reported as gone."""
        first, box = self._first, QComboBox(maxVisibleItems=20)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        chosen: object
        if name == "section":
            heading, text = tr("Section"), f"{first.from_station} – {first.to_station}"
            chosen = first.from_station and [first.from_station, first.to_station]
        else:
            heading, text = FIELDS[name].heading, str(getattr(first, name) or "")
            chosen = text
        values = [value for _, value in options]
        for option, value in [
            *options,
            *([(text, chosen)] if chosen and chosen not in values else []),
        ]:
            box.addItem(str(option), value)
        wanted = chosen or usual
        box.setCurrentIndex(next((i for i in range(box.count()) if box.itemData(i) == wanted), 0))
        box.currentIndexChanged.connect(self.edited)
        self.boxes[name] = box
        self.form.addRow(unmarked(heading), box)
        return box

    def add_section(self, limiting: Section | None) -> None:
        sections = [section for _, section in self._project.line.filled_sections()]
        options = [(s.name, [s.from_station, s.to_station]) for s in sections]
        self.add_box("section", options, limiting and [limiting.from_station, limiting.to_station])

    def add_stretch(self, usual: Sequence[str]) -> None:
        names = self._project.line.station_names()
        if self._measures and names:  # no stations means the whole line
            usual = (names[0], names[-1])
        for name, station in zip(("from_station", "to_station"), usual, strict=True):
            self.add_box(name, [(one, one) for one in names], station)

    def add_stations(self, usual: Sequence[str]) -> None:
        chosen = [measure.station for measure in self._measures] or usual
        self.stations = QListWidget()
        for name in dict.fromkeys(filter(None, [*self._project.line.station_names(), *chosen])):
            item = QListWidgetItem(name, self.stations)
            item.setCheckState(Qt.CheckState.Checked if name in chosen else Qt.CheckState.Unchecked)
        self.stations.itemChanged.connect(self.edited)
        self.form.addRow(
            unmarked(joined((tr("Stations"), tr("(none ticked: all)")), "\n")), self.stations
        )

    def add_times(self) -> None:
        self.times = TimesTable(self._project.line, self._measures)
        self.times.itemChanged.connect(self.edited)
        self.form.addRow(self.times)

    def add_setting(self) -> None:
        pages = {group: page.title for page in reversed(PAGES) for group in page.groups}
        options = [
            (joined((pages[setting.group], setting.field.heading), ": "), key)
            for key, setting in settings().items()
            if setting.group not in BASE_GROUPS
        ]
        box = self.add_box("setting", options, "net_ratio")
        self.boxes["value"] = value = QComboBox(editable=True)
        value.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.form.addRow(unmarked(FIELDS["value"].heading), value)
        self._offer_values()
        if self._measures:
            value.setEditText(str(shown_value(self._setting_field(), self._first.value)))
        box.currentIndexChanged.connect(self._offer_values)
        value.editTextChanged.connect(self.edited)

    def _setting_field(self) -> Field | None:
        setting = settings().get(self.boxes["setting"].currentData())
        return setting.field if setting else None

    def _offer_values(self) -> None:
        box, field = self.boxes["value"], self._setting_field()
        box.clear()
        if field is not None:
            options = (YES, NO) if field.kind is Kind.YES_NO else [c.label for c in field.choices]
            box.addItems([str(option) for option in options])
            box.setEditText(str(value_label(field, settings()[field.name].value(self._project))))
            box.setToolTip(tooltip(field.about.hint or ""))


class TimesTable(QTableWidget):
    """Each section's new running times, beside its present ones. A range can be pasted in."""

    _NAMES = ("even_min", "odd_min")

    def __init__(self, line: Line, measures: Sequence[Measure]) -> None:
        now = {(s.from_station, s.to_station): s for _, s in line.filled_sections()}
        typed = {(m.from_station, m.to_station): m for m in measures}
        self._sections = list(now | typed)
        super().__init__(len(self._sections), 4)
        columns.prepare(self)
        self.verticalHeader().hide()
        headings = (tr("Section"), tr("At present"), *(FIELDS[n].heading for n in self._NAMES))
        self.setHorizontalHeaderLabels([str(heading) for heading in headings])
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for row, ends in enumerate(self._sections):
            present = " / ".join(self._texts(now.get(ends)))
            for column, text in enumerate(
                [" – ".join(ends), present, *self._texts(typed.get(ends))]
            ):
                item = QTableWidgetItem(text)
                if column < 2:
                    item.setFlags(Qt.ItemFlag.NoItemFlags)
                    item.setForeground(self.palette().text())
                self.setItem(row, column, item)
        self.setCurrentCell(0, 2)
        paste = QAction(str(tr("Paste")), self, shortcut=QKeySequence("Ctrl+V"))
        paste.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        paste.triggered.connect(self._paste)
        self.addAction(paste)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def rows(self) -> list[Entries]:
        rows: list[Entries] = []
        for row, (start, end) in enumerate(self._sections):
            items = (self.item(row, 2), self.item(row, 3))
            times = {n: item.text() for n, item in zip(self._NAMES, items, strict=True) if item}
            if any(text.strip() for text in times.values()):
                rows.append({"from_station": start, "to_station": end, **times})
        return rows

    def _texts(self, row: Section | Measure | None) -> list[str]:
        times = (getattr(row, name, None) for name in self._NAMES)
        digits = (round(t, 2) if t and isinstance(row, Section) else t for t in times)
        return [str(value_label(FIELDS["even_min"], minutes)) for minutes in digits]

    def _paste(self) -> None:
        top, left, rows = self.currentRow(), max(self.currentColumn(), 2), pasted_rows()
        cells = [
            (self.item(top + down, left + across), text)
            for down, texts in enumerate(rows)
            for across, text in enumerate(texts)
        ]
        if any(item is None and text.strip() for item, text in cells):
            tell(self, tr("The copied range does not fit here. Start further up or to the left."))
            return
        for item, text in cells:
            if item:
                item.setText(text.strip())
