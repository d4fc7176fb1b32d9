"""`railcap template`"""

import argparse

from railcap_engine.i18n import tr
from railcap_engine.reports.catalogue import all_sheets
from railcap_gui.cli.command import Command
from railcap_gui.cli.output_file import add_output_option, output_path


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    add_output_option(parser, (".xlsx",))
    parser.add_argument(
        "--sheet",
        action="append",
        choices=[sheet.key for sheet in all_sheets()],
        help=str(tr("only the tables that this report sheet needs; may be repeated")),
    )


def _run(arguments: argparse.Namespace) -> None:
    from railcap_engine.files.export import write_template

    chosen = [sheet for sheet in all_sheets() if sheet.key in (arguments.sheet or ())]
    write_template(output_path(arguments), {k for sheet in chosen for k in sheet.inputs} or None)


COMMAND = Command(
    "template",
    tr("a blank workbook to fill in"),
    _run,
    _add_arguments,
    reads_inputs=False,
    calculates=False,
)
