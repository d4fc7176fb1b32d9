"""The line on each result sheet that says whether its inputs have been changed in Excel."""

import datetime

from railcap_engine.files.export.live_formulas.hidden_sheet import HiddenSheet
from railcap_engine.files.export.workbook.book import RED, WRAPPED, Worksheet
from railcap_engine.i18n import tr

SIZE = 9
CHANGED = tr(
    "The inputs were changed in this workbook, and the formulas have followed. Grey values, and "
    "choices such as crossing schemes, are as exported. Before signing, calculate in RailCap."
)
_UNCHANGED = tr("Yellow cells can be changed, here and on the data sheets: the figures follow.")
_NOT_LIVE = tr("These values do not follow a change of the inputs.")
_IGNORED = tr(
    "An input was changed that the formulas here do not follow, so these results are out of date. "
    "Make the change in RailCap and export them again."
)


def write_status(
    sheet: Worksheet, row: int, changed: str, live: bool, hidden_sheet: HiddenSheet
) -> None:
    """`changed` is the test for a change; `live`, whether the sheet has any formula to follow."""
    date = tr("Exported on {date}.", date=datetime.date.today().strftime("%d.%m.%Y"))
    as_exported = f"{date} {_UNCHANGED if live else _NOT_LIVE}"
    texts = (as_exported, CHANGED if live else _IGNORED, _IGNORED)
    same, followed, ignored = (hidden_sheet.text_for(sheet, text) for text in texts)
    all_followed = f"{hidden_sheet.ignored.seen_from(sheet.name)}=0"
    formula = f"IF({all_followed},IF({changed},{followed},{same}),{ignored})"
    sheet.write_formula(row, 0, formula, as_exported, WRAPPED | {"font_size": SIZE})
    sheet.format_when([(sheet.at(row, 0), sheet.at(row, 0))], changed, RED)
