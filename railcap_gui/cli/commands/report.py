"""`railcap report`"""

import argparse
import io
from contextlib import redirect_stderr
from pathlib import Path

from railcap_engine.i18n import joined, tr
from railcap_engine.model.edits import with_settings
from railcap_engine.model.problems import InputError, as_warnings, rejected_entries, warning
from railcap_engine.model.project import Project
from railcap_engine.reports.catalogue import sheet_errors, sheets_of
from railcap_engine.reports.document import Sheet
from railcap_engine.reports.note.reservations import report_problems
from railcap_engine.reports.report import build_report, chosen_sheets, report_outline
from railcap_gui.cli.command import Command, check, load, warn
from railcap_gui.cli.output_file import add_output_option, output_path

_NOTES = (".pdf", ".docx")


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    add_output_option(parser, (*_NOTES, ".xlsx"))
    brief_help = tr("only the conclusion, the reservations and the signatures")
    parser.add_argument("--brief", action="store_true", help=str(brief_help))
    sheets_help = tr("only this sheet, such as capacity; may be repeated")
    parser.add_argument("--sheet", action="append", metavar="KEY", help=str(sheets_help))
    own_help = tr("add the sheets to a copy of this workbook")
    parser.add_argument("--add-to", type=Path, metavar="WORKBOOK", help=str(own_help))


def _run(arguments: argparse.Namespace) -> None:
    if arguments.add_to:
        arguments.output_suffixes = (".xlsx", ".xlsm")
    path = output_path(arguments)
    is_note = path.suffix.lower() in _NOTES
    if arguments.brief and not is_note:
        raise InputError(tr("The brief is a document. Name a .pdf or a .docx file."))
    loaded = load(arguments)
    project = loaded.project
    sheets = _sheets(project, arguments.sheet)
    check(loaded, (problem for sheet in sheets for problem in sheet_errors(project, sheet)))
    base = _base(arguments) if arguments.scenario else None
    if arguments.brief:
        project = with_settings(project, brief_report=True)
    scenario = project.planning.base_name if base else None
    if is_note:
        report = report_outline(project, sheets, scenario, base)
        found = dict.fromkeys(report_problems(report))
    else:
        report = build_report(project, sheets, scenario, base)
        found = dict.fromkeys(problem for part in report.parts for problem in part.problems)
    # A stall is printed on its sheet; a value that was not taken would make the sheet wrong.
    check(loaded, (problem for problem in rejected_entries(project) if problem in found))
    warn(loaded, dict.fromkeys(as_warnings(found)))
    if arguments.add_to:
        from railcap_engine.files.export import open_own_workbook, write_copy_with_results

        own = open_own_workbook(arguments.add_to)
        warn(loaded, (warning(joined((str(own.path), loss), ": ")) for loss in own.losses))
        write_copy_with_results(own, report, path)
    elif path.suffix.lower() == ".pdf":
        from railcap_gui.printing.output import write_pdf

        write_pdf(report, path)
    elif path.suffix.lower() == ".docx":
        from railcap_gui.printing.word_copy import write_report_docx

        write_report_docx(report, path)
    else:
        from railcap_engine.files.export import write_report_workbook

        write_report_workbook(report, path)


def _base(arguments: argparse.Namespace) -> Project:
    """The project with no scenario applied. Its warnings have been given already."""
    with redirect_stderr(io.StringIO()):
        return load(argparse.Namespace(**{**vars(arguments), "scenario": None})).project


def _sheets(project: Project, keys: list[str] | None) -> list[Sheet]:
    known = {sheet.key: sheet for sheet in sheets_of(project)}
    for key in keys or ():
        if key not in known:
            message = tr(
                "This project has no sheet “{key}”. Use one of: {keys}.",
                key=key,
                keys=joined(known),
            )
            raise InputError(message)
    return [known[key] for key in known if key in keys] if keys else chosen_sheets(project)


COMMAND = Command(
    "report", tr("the report as .pdf, .docx or .xlsx"), _run, _add_arguments, calculates=False
)
