"""Runs the tests under Wine, on the Python and the trimmed packages of the Windows delivery.

python packaging/launch.py wine [ARGUMENT...]    the arguments go to pytest
"""

import subprocess
import sys

from environment import ROOT
from windows.downloads import fetch, read_pins
from windows.folder import PACKAGES, PYTHON_NAME, pinned_python, unpack_wheels, write_runtime
from wine.prefix import Wine, fresh_windows


def run_tests(wine: Wine, words: list[str]) -> int:
    home = wine.drive_c / "python"
    write_runtime(home, pinned_python())
    unpack_wheels(fetch(read_pins("tests").values()), home / PACKAGES)
    (home / f"{PYTHON_NAME}._pth").unlink()  # tests start Pythons that import from the checkout
    command = ["wine", str(home / "python.exe"), "-u", "-m", "pytest", *words]
    pipe, variables = subprocess.PIPE, wine.variables(PYTHONUTF8="1")
    with subprocess.Popen(
        command, cwd=ROOT, env=variables, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT
    ) as tests:
        assert tests.stdout is not None
        while output := tests.stdout.read1():  # type: ignore[attr-defined]
            sys.stdout.buffer.write(output)
            sys.stdout.flush()
    return tests.returncode


if __name__ == "__main__":
    with fresh_windows() as windows:
        status = run_tests(windows, sys.argv[1:])
    sys.exit(status)
