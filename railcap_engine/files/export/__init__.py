"""Writes workbooks of the project's data, blank templates and results, and the Word copy.

workbook/       the sheets
live_formulas/  formulas that follow an edit made in Excel
charts/         Excel's own charts
word/           the report as a Word file
"""

from railcap_engine.files.export.workbook.own_workbook import (
    open_own_workbook,
    write_copy_with_results,
)
from railcap_engine.files.export.workbook.project_workbook import (
    write_project_workbook,
    write_template,
)
from railcap_engine.files.export.workbook.report_workbook import write_report_workbook

__all__ = [
    "open_own_workbook",
    "write_copy_with_results",
    "write_project_workbook",
    "write_report_workbook",
    "write_template",
]
