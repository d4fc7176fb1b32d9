"""Runs the tests under Wine, on the Python and the trimmed packages of the Windows delivery.

python packaging/launch.py wine [ARGUMENT...]    the arguments go to pytest
"""

import sys

from environment import ROOT
from windows.downloads import fetch, read_pins
from windows.folder import PACKAGES, PYTHON_NAME, pinned_python, unpack_wheels, write_runtime
from wine.prefix import Wine, fresh_windows, output_of


def run_tests(wine: Wine, words: list[str]) -> int:
    home = wine.drive_c / "python"
    write_runtime(home, pinned_python())
    unpack_wheels(fetch(read_pins("tests").values()), home / PACKAGES)
    (home / f"{PYTHON_NAME}._pth").unlink()  # tests start Pythons that import from the checkout
    options = ("-u", "-m", "pytest", *words)
    with wine.start(home / "python.exe", *options, cwd=ROOT, PYTHONUTF8="1") as tests:
        for _, piece in output_of(tests):
            sys.stdout.buffer.write(piece)
            sys.stdout.flush()
    return tests.returncode


if __name__ == "__main__":
    with fresh_windows() as windows:
        status = run_tests(windows, sys.argv[1:])
    sys.exit(status)
