"""Gathers the licences of everything in the frozen build."""

import importlib.metadata
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from pathlib import Path

from dependencies import follow
from environment import ROOT, requirements

_LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice)(?!.*\.py)", re.IGNORECASE)
_QT_NOTE = """\
Qt, PySide6 and Shiboken are used under the GNU LGPL, version 3: see the folder Qt. They are
separate libraries in _internal, which you may replace. The Qt Company publishes their source.
"""


def write_licences(folder: Path, libraries: Iterable[str]) -> None:
    """`libraries` are the paths that the build took its binary files from."""
    shutil.copytree(ROOT / "packaging" / "licences", folder / "Qt")
    _copy(ROOT / "LICENSE", folder / "RailCap")
    _copy(ROOT / "resources" / "fonts" / "LICENSE", folder / "DejaVu fonts")
    for home in (sys.base_prefix, sysconfig.get_path("stdlib")):
        _copy(Path(home, "LICENSE.txt"), folder / "Python")
    used, _ = follow(requirements(), importlib.metadata.distributions(), {})
    used.append(importlib.metadata.distribution("pyinstaller"))  # its loader is in the programs
    for item in used:
        for file in item.files or ():
            if _LICENCE_FILE.match(file.name):
                _copy(Path(file.locate()), folder.joinpath(item.name, *file.parts[1:-1]))
    for package in _debian_packages(libraries):
        _copy(Path("/usr/share/doc", package, "copyright"), folder / "system" / package)
    versions = "".join(f"{item.name} {item.version}\n" for item in used)
    (folder / "README.txt").write_text(f"{_QT_NOTE}\n{versions}", encoding="utf-8")


def _copy(file: Path, folder: Path) -> None:
    if file.is_file():
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, folder)


def _debian_packages(libraries: Iterable[str]) -> set[str]:
    # By the end of the path, because /lib and /usr/lib are one folder under two names.
    ends = [f"*/lib/{p.partition('/lib/')[2]}" for p in libraries if re.match("(/usr)?/lib/", p)]
    if not ends or not shutil.which("dpkg-query"):
        return set()
    found = subprocess.run(["dpkg-query", "--search", *ends], capture_output=True, text=True)
    return set(re.findall(r"^([\w.+-]+):", found.stdout, re.MULTILINE))
