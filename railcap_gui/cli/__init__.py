"""The command line.

`entry` parses the arguments and runs one of the `commands`. `command` reads the inputs and prints
the sheets, `output_file` checks `-o`, and `console` copes with a narrow code page.
"""

from railcap_gui.cli.entry import main

__all__ = ["main"]
