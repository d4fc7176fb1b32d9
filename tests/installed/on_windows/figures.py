"""Prints, as JSON, every command's figures for every example. Run on Linux and on Windows."""

import io
import json
from contextlib import redirect_stderr, redirect_stdout

from railcap_engine.discovery import discover
from railcap_engine.files.examples import list_examples
from railcap_gui.cli import main
from railcap_gui.cli.command import Command

figures = {}
for command in discover("railcap_gui.cli.commands", "COMMAND", Command):
    # Which graph is found depends on how long the search runs.
    if command.calculates and command.reads_inputs and command.name != "graph":
        for example in list_examples():
            with redirect_stdout(io.StringIO()) as output, redirect_stderr(io.StringIO()):
                try:
                    status = main([command.name, f"example:{example.name}", "--json"])
                except SystemExit as end:  # the command needs more arguments
                    status = end.code
            figures[f"{command.name} {example.name}"] = status or json.loads(output.getvalue())
print(json.dumps(figures))
