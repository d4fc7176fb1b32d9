"""Strikes out what an edit in Excel has put out of date, and says why."""

import datetime
from collections.abc import Iterable

from railcap_engine.files.export.live_formulas.changed_inputs import Changes
from railcap_engine.files.export.live_formulas.hidden_sheet import HiddenSheet, Live
from railcap_engine.files.export.workbook.book import RED, WRAPPED, Address, Worksheet, runs
from railcap_engine.i18n import tr

STATUS_SIZE = 9
_FOLLOWED = tr(
    "The inputs were changed in this workbook, and the formulas have followed. What is struck "
    "out is out of date. An error in place of a figure means an empty or invalid input."
)
_UNCHANGED = tr("The figures follow the yellow cells of the data sheets.")
_NOT_LIVE = tr("These values do not follow a change of the inputs.")
UNFOLLOWED = tr(
    "These results are out of date: a change was made that the formulas cannot follow in full, "
    "such as one that bears on a choice of schemes. They need a new calculation in RailCap."
)
_OLD_CHART = tr("The chart below is out of date.")
# A stroke shows on a black-and-white print too.
_OUT_OF_DATE = {"font_color": "#8C8C8C", "font_strikeout": True}


def mirror(sheet: Worksheet, content: Live, row: int, column: int = 0) -> str:
    """A hidden cell beside a sheet's columns, for a conditional format cannot read other sheets."""
    column += sheet.column_count
    sheet.write_formula(row, column, content.formula, content.stored, {})
    sheet.native.set_column(column, column, None, None, {"hidden": 1})
    return sheet.at(row, column).fixed


class OldMarks:
    """The marks on those rows of a sheet that belong to one part of the report."""

    def __init__(
        self, sheet: Worksheet, row: int, changes: Changes, hidden_sheet: HiddenSheet
    ) -> None:
        """The two tests are kept beside `row`."""
        self._sheet, self._hidden_sheet = sheet, hidden_sheet
        self.changed, self._unfollowed = (
            mirror(sheet, Live(count.seen_from(sheet.name), 0), row, column) + ">0"
            for column, count in enumerate((changes.every, changes.unfollowed), 1)
        )

    def strike_out(self, frozen: Iterable[Address], rows: Iterable[range]) -> None:
        """The `frozen` cells after any change; all the `rows` after one that is not followed."""
        sheet, last = self._sheet, self._sheet.column_count - 1
        spans = [span for span in rows if span]
        whole = [(sheet.at(span[0], 0), sheet.at(span[-1], last)) for span in spans]
        own = {at for at in frozen if at.sheet == sheet.name and any(at.row in s for s in spans)}
        sheet.format_when(runs(own), self.changed, _OUT_OF_DATE)
        sheet.format_when(whole, self._unfollowed, _OUT_OF_DATE)

    def write_status(self, row: int, is_live: bool) -> None:
        """`is_live` is whether the sheet has any figure that can follow."""
        sheet = self._sheet
        date = tr("Exported on {date}.", date=datetime.date.today().strftime("%d.%m.%Y"))
        as_exported = f"{date} {_UNCHANGED if is_live else _NOT_LIVE}"
        texts = (as_exported, _FOLLOWED if is_live else UNFOLLOWED, UNFOLLOWED)
        same, followed, unfollowed = (self._hidden_sheet.text_for(sheet, text) for text in texts)
        formula = f"IF({self._unfollowed},{unfollowed},IF({self.changed},{followed},{same}))"
        sheet.write_formula(row, 0, formula, as_exported, WRAPPED | {"font_size": STATUS_SIZE})
        at = sheet.at(row, 0)
        sheet.format_when([(at, at)], self.changed, RED)

    def write_chart_warning(self, row: int, is_live: bool) -> None:
        """A line that is empty until the chart under it is out of date."""
        sheet, test = self._sheet, self._unfollowed if is_live else self.changed
        warning = self._hidden_sheet.text_for(sheet, _OLD_CHART)
        sheet.write_formula(row, 0, f'IF({test},{warning}," ")', " ", RED | {"bold": True})
