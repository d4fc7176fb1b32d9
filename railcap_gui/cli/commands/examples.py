"""`railcap examples`"""

import argparse

from railcap_engine.files.examples import PREFIX, list_examples
from railcap_engine.i18n import tr
from railcap_gui.cli.command import Command


def _run(_: argparse.Namespace) -> None:
    for example in list_examples():
        print(f"{PREFIX}{example.name}\n    {example.title}. {example.summary}")


COMMAND = Command(
    "examples", tr("list the bundled examples"), _run, reads_inputs=False, calculates=False
)
