"""Packs the folder for Windows as a portable zip, and as a setup.exe for one user."""

import os
import shutil
import subprocess
from pathlib import Path

from system_libraries import install_debian_packages

_SCRIPT = Path(__file__).with_name("installer.nsi")
_LONGEST_PACKING_S = 1800


def write_zip(folder: Path, file: Path) -> None:
    shutil.make_archive(str(file.with_suffix("")), "zip", folder.parent, folder.name)


def write_setup(folder: Path, file: Path) -> None:
    defines = (f"-DSOURCE={folder}", f"-DOUTPUT={file}")
    command = [_makensis(), "-V2", "-INPUTCHARSET", "UTF8", *defines, str(_SCRIPT)]
    variables = {**os.environ, "LC_ALL": "C.UTF-8"}  # for paths that are not in Latin letters
    subprocess.run(command, env=variables, check=True, timeout=_LONGEST_PACKING_S)


def _makensis() -> str:
    on_windows = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    found = shutil.which("makensis") or shutil.which("makensis", path=on_windows)
    if found or install_debian_packages(["nsis"]):
        return found or "makensis"
    raise SystemExit("The zip is made. For the setup.exe, install NSIS 3.08 or later and repeat.")
