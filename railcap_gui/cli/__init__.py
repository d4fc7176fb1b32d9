"""The command line."""

from railcap_gui.cli.entry import main

__all__ = ["main"]
