"""The self-contained folder, for Windows and Linux: `python packaging/launch.py freeze`."""

import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_dynamic_libs

sys.path.insert(0, SPECPATH)

from environment import ROOT
from licence_folder import write_licences

# Sheets, commands, controls, formats and pages are found at run time, so all are named here.
MODULES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted(ROOT.glob("railcap_*/**/*.py"))
    if path.stem != "__main__"
]
# Libraries import these when they find them, and the developers' environment has them.
UNUSED_MODULES = [
    *("babel", "hypothesis", "mypy", "pydantic.mypy", "pygments", "pytest", "rich"),
    *("psutil", "readline", "setuptools", "tkinter", "PySide6.QtNetwork"),
]

analysis = Analysis(
    [str(ROOT / "railcap_gui" / "__main__.py")],
    pathex=[str(ROOT)],
    hiddenimports=MODULES,
    binaries=collect_dynamic_libs("ortools"),  # on Windows it loads them by their paths
    excludes=UNUSED_MODULES,
    datas=[
        (str(ROOT / "resources"), "railcap_engine/bundled"),
        (str(ROOT / "docs"), "railcap_engine/bundled/docs"),
    ],
)
archive = PYZ(analysis.pure)
icon = str(ROOT / "resources" / "icons" / "railcap.ico") if sys.platform == "win32" else None
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)
    for name, console in (("railcap", True), ("railcap-window", False))
]
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="railcap")
write_licences(Path(folder.name, "licences"), [source for _, source, _ in analysis.binaries])
