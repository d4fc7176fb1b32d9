"""`railcap capacity`"""

import argparse

from railcap_engine.i18n import tr
from railcap_engine.reports.sheets.capacity import SHEET, capacity_json
from railcap_gui.command import Command, load, print_result


def _run(arguments: argparse.Namespace) -> None:
    print_result(arguments, load(arguments), [SHEET], capacity_json)


COMMAND = Command("capacity", tr("line throughput and carrying capacity"), _run)
