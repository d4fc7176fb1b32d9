"""Runs Windows programs on Linux, for tests alone. Nothing made here is shipped.

`prefix` is a throwaway Windows 10 with a screen of its own. `stand_ins` supplies the system
libraries that Debian's Wine lacks. `add_printer` runs inside it and adds a printer with margins.
"""
