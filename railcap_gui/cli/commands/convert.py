"""`railcap convert`"""

import argparse
from functools import partial

from railcap_engine.files.project_file import SUFFIX, save_project
from railcap_engine.i18n import tr
from railcap_engine.model.problems import rejected_entries
from railcap_gui.cli.command import Command, check, load
from railcap_gui.cli.output_file import add_output_option, output_path


def _run(arguments: argparse.Namespace) -> None:
    path = output_path(arguments)
    loaded = load(arguments, keep_names=True)
    # A half-filled project converts; an entry that is no valid value does not.
    check(loaded, rejected_entries(loaded.project))
    if path.suffix.lower() == SUFFIX:
        save_project(loaded.project, path)
    else:
        from railcap_engine.files.export import write_project_workbook

        write_project_workbook(loaded.project, path)


COMMAND = Command(
    "convert",
    tr("the input data as .railcap or .xlsx"),
    _run,
    partial(add_output_option, suffixes=(SUFFIX, ".xlsx")),
    calculates=False,
)
