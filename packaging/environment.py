"""Makes the virtual environment in `.venv`, and reuses it while its packages are current."""

from __future__ import annotations

import hashlib
import importlib.util
import os
import subprocess
import sys
from pathlib import Path

from launcher_messages import Stop, say
from system_libraries import install_debian_packages

ROOT = Path(__file__).resolve().parent.parent
PINS = ROOT / "packaging" / "pins.txt"
FOLDER = ROOT / ".venv"

_OWN_EXTRA = "railcap["


def requirements(extra: str = "") -> list[str]:
    """What pyproject.toml says that the product needs, with one of its extras."""
    import tomllib  # an old Python has none, and must get as far as being told so

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    found = list(project["dependencies"])
    for item in project["optional-dependencies"].get(extra, ()):
        is_own = item.startswith(_OWN_EXTRA)
        found += requirements(item[len(_OWN_EXTRA) : -1]) if is_own else [item]
    return list(dict.fromkeys(found))


def python_in(folder: Path) -> str:
    return str(folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def prepare_environment(extra: str = "") -> str:
    """The environment's Python, with everything installed."""
    python, wanted = python_in(FOLDER), requirements(extra)
    pins = hashlib.sha256(PINS.read_bytes()).hexdigest()
    record = FOLDER / "railcap-installed.txt"
    installed = record.read_text(encoding="utf-8").splitlines() if record.exists() else []
    # It does not run once the Python that it was made from has gone.
    if {pins, *wanted} <= set(installed) and _runs(python, "-I", "-S", "-c", ""):
        return python
    say("installing")
    if not _runs(python, "-m", "pip", "--version"):
        _create()
        installed = []
    _install(python, wanted)
    kept = installed if pins in installed else [pins]
    record.write_text("\n".join(dict.fromkeys([*kept, *wanted])), encoding="utf-8")
    return python


def _runs(*command: str) -> bool:
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def _succeeds(*command: str) -> bool:
    # Standard output belongs to RailCap: a script may be reading JSON from it.
    return subprocess.call(command, stdout=sys.stderr) == 0


def _create() -> None:
    if importlib.util.find_spec("ensurepip") is None:  # Debian packs it apart from Python
        package = f"python3.{sys.version_info.minor}-venv"
        if not install_debian_packages([package]):
            raise Stop("system_lacks", command=f"sudo apt-get install {package}")
    if not _succeeds(sys.executable, "-m", "venv", "--clear", str(FOLDER)):
        raise Stop("no_environment", folder=str(FOLDER))


def _install(python: str, wanted: list[str]) -> None:
    pip = (python, "-m", "pip", "install", "--disable-pip-version-check", "--only-binary=:all:")
    if _succeeds(*pip, "--constraint", str(PINS), *wanted):
        return
    say("other_versions")  # a newer Python or an older system may have no wheel of a pin
    if not _succeeds(*pip, *wanted):
        raise Stop("no_packages", found=sys.version.split()[0])
