"""`railcap settings`"""

import argparse

from railcap_engine.i18n import tr
from railcap_engine.model.fields.declaration import Field
from railcap_engine.model.fields.values import value_label
from railcap_engine.model.schema import settings
from railcap_engine.reports.document import Row, Table
from railcap_engine.reports.terminal import as_text
from railcap_gui.cli.command import Command


def _row(field: Field) -> Row:
    options = ", ".join(field.choices)
    default = (
        str(field.default) if field.choices and field.default else value_label(field, field.default)
    )
    return Row((field.name, f"{field.heading}: {options}" if options else field.heading, default))


def _run(_: argparse.Namespace) -> None:
    rows = [_row(setting.field) for setting in settings().values()]
    print(as_text([Table("", ("--set", tr("Setting"), tr("default")), rows)]))


COMMAND = Command(
    "settings", tr("list every setting with its key"), _run, reads_inputs=False, calculates=False
)
