"""`railcap template`"""

import argparse
from collections.abc import Sequence

from railcap_engine.files.examples import list_examples, load_example
from railcap_engine.i18n import tr
from railcap_engine.model.reading import with_keys_read
from railcap_engine.model.schema import settings
from railcap_engine.reports.catalogue import all_sheets
from railcap_engine.reports.document import Sheet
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
    write_template(output_path(arguments), _inputs_of(chosen) or None)


def _inputs_of(sheets: Sequence[Sheet]) -> set[str]:
    """With no project at hand, whatever the sheets read from the examples that have them."""
    keys: set[str] = set()
    for example in list_examples() if sheets else ():
        project = load_example(example.name)
        for sheet in sheets:
            if sheet.applies(project):
                keys.update(with_keys_read(sheet.results, project)[1])
    # A setting may count only in a case that no example has, so a group's settings go together.
    groups = {settings()[key].group for key in keys if key in settings()}
    return keys | {key for key, setting in settings().items() if setting.group in groups}


COMMAND = Command(
    "template",
    tr("a blank workbook to fill in"),
    _run,
    _add_arguments,
    reads_inputs=False,
    calculates=False,
)
