"""The self-contained folder for Linux: `python packaging/launch.py freeze`."""

import importlib.metadata
import sys
import sysconfig
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_dynamic_libs

sys.path.insert(0, SPECPATH)

from dependencies import follow
from environment import ROOT, requirements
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
    binaries=collect_dynamic_libs("ortools"),
    # python-docx finds its templates by way of its own source folders.
    module_collection_mode={"docx": "py"},
    excludes=UNUSED_MODULES,
    datas=[
        (str(ROOT / "resources"), "railcap_engine/bundled"),
        (str(ROOT / "docs"), "railcap_engine/bundled/docs"),
        *collect_data_files("docx"),
    ],
)
archive = PYZ(analysis.pure)
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console)
    for name, console in (("railcap", True), ("railcap-window", False))
]
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="railcap")
# PyInstaller's loader is in the programs.
used, _ = follow(requirements(), importlib.metadata.distributions(), {})
write_licences(
    Path(folder.name, "licences"),
    [*used, importlib.metadata.distribution("pyinstaller")],
    (sys.base_prefix, sysconfig.get_path("stdlib")),
    [source for _, source, _ in analysis.binaries],
)
