"""Keys for a program that runs in a process of its own, on an X display."""

import os
import subprocess
import time
from contextlib import suppress

import pytest

_HUNG_AFTER_S = 300


class Screen:
    def __init__(self, display, program):
        self.display, self.program = display, program

    def do(self, *words):
        variables = {**os.environ, "DISPLAY": self.display, "LC_ALL": "C.UTF-8"}
        command = ["xdotool", *words]
        return subprocess.run(
            command, env=variables, capture_output=True, text=True, timeout=_HUNG_AFTER_S
        )

    def find(self, title):
        return next(iter(self.do("search", "--onlyvisible", "--name", title).stdout.split()), None)

    def focus(self, title):
        deadline = time.monotonic() + _HUNG_AFTER_S
        while time.monotonic() < deadline:
            assert self.program.poll() is None, "the program has ended"
            if window := self.find(title):
                self.do("windowfocus", "--sync", window)
                time.sleep(0.5)
                return window
            time.sleep(0.2)
        pytest.fail(f"no window “{title}”")

    def press_until_it_ends(self, title, keys):
        """A key that comes before the program has taken the focus is lost."""
        deadline = time.monotonic() + _HUNG_AFTER_S
        while self.program.poll() is None:
            assert time.monotonic() < deadline, "the program never ended"
            if window := self.find(title):
                self.do("windowfocus", window)
                self.do("mousemove", "--window", window, "900", "8", "click", "1", "key", keys)
            with suppress(subprocess.TimeoutExpired):
                self.program.wait(2)
