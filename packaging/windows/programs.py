"""railcap.exe and railcap-window.exe: distlib's launchers, which start the Python beside them."""

import io
import zipfile
from pathlib import Path

from environment import ROOT
from windows.exe_resources import with_resources

SHIPPED = Path(__file__).with_name("shipped")
INTERNAL = "_internal"
"""The folder of Python and the packages."""

# Each with distlib's launcher and the Python that it starts: with a console, and without.
_PROGRAMS = {
    "railcap.exe": ("t64.exe", "python.exe"),
    "railcap-window.exe": ("w64.exe", "pythonw.exe"),
}


def write_programs(folder: Path, distlib: Path, version: str) -> None:
    icon = (ROOT / "resources" / "icons" / "railcap.ico").read_bytes()
    script = io.BytesIO()
    with zipfile.ZipFile(script, "w") as archive:
        archive.writestr(zipfile.ZipInfo("__main__.py"), (SHIPPED / "start.py").read_bytes())
    for name, (launcher, python) in _PROGRAMS.items():
        texts = {
            "FileDescription": "RailCap",
            "FileVersion": version,
            "LegalCopyright": copyright_line(),
            "OriginalFilename": name,
            "ProductName": "RailCap",
            "ProductVersion": version,
        }
        bare = zipfile.Path(distlib, f"distlib/{launcher}").read_bytes()
        first_line = f"#!<launcher_dir>\\{INTERNAL}\\{python}\r\n".encode("ascii")
        program = with_resources(bare, icon, version, texts)
        (folder / name).write_bytes(program + first_line + script.getvalue())


def copyright_line() -> str:
    lines = (ROOT / "LICENSE").read_text(encoding="utf-8").splitlines()
    return next(line for line in lines if line.startswith("Copyright"))
