"""Sets RailCap up on a machine that has only Python, and runs it.

python packaging/launch.py [ARGUMENT...]       the window, or any `railcap` command
python packaging/launch.py test [ARGUMENT...]  the tests; the arguments go to pytest
python packaging/launch.py benchmark [FILTER]  every speed figure, as a Markdown table
python packaging/launch.py windows             the zip and the setup.exe for Windows, in dist/
python packaging/launch.py wine [ARGUMENT...]  the tests under Wine; the arguments go to pytest
python packaging/launch.py pins                rewrites the hashes of what goes in for Windows
python packaging/launch.py freeze              this system's folder that needs no Python, in dist/
python packaging/launch.py kit                 `windows`, and its setup.exe as an offline kit
python packaging/launch.py setup               only the environment, with the developers' tools
"""

# This file and what it imports must load on an old Python, to say that it is too old.
from __future__ import annotations

import os
import subprocess
import sys

from environment import ROOT, prepare_environment
from launcher_messages import Stop, say
from system_libraries import ensure_libraries

OLDEST_PYTHON = (3, 11)
INTERRUPTED = 130

_FOR_WINDOWS = "packaging/windows_delivery.py"
_FREEZE_FOR_LINUX = ["-m", "PyInstaller", "--noconfirm", "packaging/railcap.spec"]
# The extra of pyproject.toml that each task needs, and what it has Python run.
_TASKS = {
    "test": ("test", ["-m", "pytest"]),
    "benchmark": ("test", ["packaging/benchmarks.py"]),
    "windows": ("test", [_FOR_WINDOWS]),
    "wine": ("test", ["packaging/wine_tests.py"]),
    "pins": ("test", [_FOR_WINDOWS, "--pins"]),
    "freeze": ("dev", [_FOR_WINDOWS, "--folder"] if os.name == "nt" else _FREEZE_FOR_LINUX),
    "kit": ("test", [_FOR_WINDOWS, "--kit"]),
    "setup": ("dev", ["-c", ""]),
}


def launch(words: list[str]) -> int:
    if sys.version_info[:2] < OLDEST_PYTHON or sys.maxsize < 2**32:
        raise Stop("old_python", found=sys.version.split()[0])
    if words and words[0] in _TASKS:
        return _run_task(words[0], words[1:])
    has_screen = bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))
    # With arguments it may be a calculation, which needs no Qt.
    ensure_libraries(for_screen=has_screen, required=not words)
    python = prepare_environment()
    # Run from the checkout, not installed: there is nothing to build or to go out of date.
    # -P keeps the user's own folder off the import path.
    variables = {**os.environ, "PYTHONPATH": str(ROOT)}
    return _hand_over([python, "-P", "-m", "railcap_gui", *words], variables)


def _run_task(task: str, words: list[str]) -> int:
    extra, command = _TASKS[task]
    ensure_libraries(for_screen=extra == "dev", required=True)
    python = prepare_environment(extra)
    variables = {**os.environ, "PYTHONUTF8": "1"}
    if os.name == "nt":  # there, Qt's offscreen platform sees none of the system's fonts
        variables.setdefault("QT_QPA_FONTDIR", str(ROOT / "resources" / "fonts"))
    if task == "windows":  # its paths are the user's own
        command = [str(ROOT / _FOR_WINDOWS)]
    else:
        os.chdir(ROOT)
    return _hand_over([python, *command, *words], variables)


def _hand_over(command: list[str], variables: dict[str, str]) -> int:
    if os.name == "posix":  # so that a signal to this process reaches the program
        os.execve(command[0], command, variables)
    return subprocess.call(command, env=variables)


if __name__ == "__main__":
    try:
        sys.exit(launch(sys.argv[1:]))
    except Stop as stop:
        say(stop.key, **stop.values)
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
