"""Makes the offline kit for Windows, on any system: the wheels, and a script to install them.

python packaging/launch.py kit [PYTHON_VERSION...]
"""

import shutil
import subprocess
import sys
import tempfile
import zipfile
from importlib.metadata import PathDistribution
from pathlib import Path

from dependencies import follow
from environment import PINS, ROOT

PYTHON_VERSIONS = ("3.11", "3.12", "3.13", "3.14")
KIT = ROOT / "dist" / "railcap-windows-kit"

_SCRIPTS = (
    "packaging/windows/install.cmd",
    "packaging/windows/install.py",
    "packaging/windows/README.txt",
    "packaging/launcher_messages.py",
    "resources/icons/railcap.ico",
    "LICENSE",
)


def make_kit(kit: Path, versions: list[str]) -> None:
    shutil.rmtree(kit, ignore_errors=True)
    wheels = kit / "wheels"
    _run("build", "--wheel", "--outdir", wheels, ROOT)
    (own,) = wheels.iterdir()
    for version in versions:
        wanted = [str(own)]
        while True:
            _download(version, wheels, "--constraint", PINS, *wanted)
            if not (unmet := unmet_on_windows(wheels, version)):
                break
            if set(unmet) <= set(wanted):
                raise SystemExit(f"No wheels for Python {version} meet {', '.join(unmet)}")
            wanted += unmet
        check_offline(wheels, version)
    for name in _SCRIPTS:
        shutil.copy(ROOT / name, kit)
    (kit / "python-versions.txt").write_text(" ".join(versions), encoding="ascii")


def unmet_on_windows(wheels: Path, version: str) -> list[str]:
    """What the wheels lack there. pip judges markers by this machine, whatever `--platform` is."""
    system = {
        "os_name": "nt",
        "sys_platform": "win32",
        "platform_system": "Windows",
        "platform_machine": "AMD64",
        "python_version": version,
        "python_full_version": f"{version}.0",
    }
    folders = (item for wheel in wheels.glob("*.whl") for item in zipfile.Path(wheel).iterdir())
    available = [PathDistribution(item) for item in folders if item.name.endswith(".dist-info")]
    return follow(["railcap"], available, system)[1]


def check_offline(wheels: Path, version: str) -> None:
    """Have pip resolve RailCap for that Python on Windows from these wheels alone."""
    with tempfile.TemporaryDirectory() as scratch:
        _download(version, scratch, "--isolated", "--no-index", "--find-links", wheels, "railcap")
    print(f"Python {version} on Windows: resolves with no index")


def _download(version: str, folder: str | Path, *words: str | Path) -> None:
    target = ("--platform=win_amd64", f"--python-version={version}", "--only-binary=:all:")
    _run("pip", "download", "--quiet", *target, "--dest", folder, *words)


def _run(module: str, *words: str | Path) -> None:
    subprocess.run([sys.executable, "-P", "-m", module, *words], check=True)


if __name__ == "__main__":
    make_kit(KIT, sys.argv[1:] or list(PYTHON_VERSIONS))
    print(KIT)
