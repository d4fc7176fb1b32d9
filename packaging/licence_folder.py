"""Gathers the licences of everything in a delivery."""

import re
import shutil
import subprocess
from collections.abc import Iterable, Sequence
from importlib.metadata import Distribution
from pathlib import Path

from environment import ROOT

_LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice)(?!.*\.py)", re.IGNORECASE)
_QT_NOTE = """\
Qt, PySide6 and Shiboken are used under the GNU LGPL, version 3: see the folder Qt. They are
separate libraries in _internal, which you may replace. The Qt Company publishes their source.
For Windows, Microsoft's C++ runtime is the redistributable copy that comes with Shiboken.
"""


def write_licences(
    folder: Path,
    used: Sequence[Distribution],
    python_homes: Iterable[str | Path],
    libraries: Iterable[str] = (),
) -> None:
    """`libraries` are the paths that the build took this system's binary files from."""
    shutil.copytree(ROOT / "packaging" / "licences", folder / "Qt")
    _copy(ROOT / "LICENSE", folder / "RailCap")
    _copy(ROOT / "resources" / "fonts" / "LICENSE", folder / "DejaVu fonts")
    for home in python_homes:
        _copy(Path(home, "LICENSE.txt"), folder / "Python")
    for item in used:
        for file in item.files or ():
            if _LICENCE_FILE.match(file.name):
                # The last folders tell files of one name apart, and Windows limits a path's length.
                copy = folder.joinpath(item.name, *file.parts[1:][-3:])
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(file.read_binary())
    for package in _debian_packages(libraries):
        _copy(Path("/usr/share/doc", package, "copyright"), folder / "system" / package)
    versions = "".join(f"{item.name} {item.version} {_licence_name(item)}\n" for item in used)
    (folder / "README.txt").write_text(f"{_QT_NOTE}\n{versions}", encoding="utf-8")


def _licence_name(item: Distribution) -> str:
    names = item.metadata.get_all("License-Expression") or item.metadata.get_all("License") or [""]
    return str(names[0]).partition("\n")[0]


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
