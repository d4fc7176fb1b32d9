"""Installs RailCap from the offline kit for this user. With --check, only tests this Python."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from launcher_messages import Stop, say

KIT = Path(__file__).resolve().parent

# The paths go through the environment, so that no letter of them needs quoting.
_MAKE_SHORTCUT = (
    "$path = Join-Path ([Environment]::GetFolderPath('Programs')) 'RailCap.lnk';"
    "$link = (New-Object -ComObject WScript.Shell).CreateShortcut($path);"
    "$link.TargetPath = $env:RAILCAP_PROGRAM; $link.IconLocation = $env:RAILCAP_ICON;"
    "$link.Save()"
)


def check_python() -> None:
    versions = (KIT / "python-versions.txt").read_text(encoding="ascii").split()
    if "{}.{}".format(*sys.version_info) not in versions or sys.maxsize < 2**32:
        raise Stop("other_python", versions=", ".join(versions), found=sys.version.split()[0])


def install(folder: Path) -> None:
    offline = ("--isolated", "--no-index", "--find-links", KIT / "wheels")
    try:
        subprocess.run([sys.executable, "-m", "venv", "--clear", folder], check=True)
        python = folder / "Scripts" / "python.exe"
        subprocess.run([python, "-m", "pip", "install", *offline, "railcap"], check=True)
        _lend_cpp_runtime(folder / "Lib" / "site-packages")
        program = str(folder / "Scripts" / "railcap-window.exe")
        icon = str(shutil.copy(KIT / "railcap.ico", folder))
        _register_file_type(program, icon)
        variables = {**os.environ, "RAILCAP_PROGRAM": program, "RAILCAP_ICON": icon}
        command = ["powershell", "-NoProfile", "-Command", _MAKE_SHORTCUT]
        subprocess.run(command, env=variables, check=True)
    except (OSError, subprocess.CalledProcessError) as failure:
        print(failure, file=sys.stderr)
        raise Stop("kit_failed") from failure


def _lend_cpp_runtime(packages: Path) -> None:
    """OR-Tools expects the system's C++ runtime, which takes an administrator. Qt has a copy."""
    for library in (packages / "shiboken6").glob("msvcp140*.dll"):
        shutil.copy(library, packages / "ortools" / ".libs")


def _register_file_type(program: str, icon: str) -> None:
    if sys.platform == "win32":
        import winreg

        for key, value in {
            ".railcap": "RailCap.Project",
            "RailCap.Project": "RailCap",
            r"RailCap.Project\DefaultIcon": icon,
            r"RailCap.Project\shell\open\command": f'"{program}" "%1"',
        }.items():
            path = rf"Software\Classes\{key}"
            winreg.SetValue(winreg.HKEY_CURRENT_USER, path, winreg.REG_SZ, value)


if __name__ == "__main__":
    try:
        check_python()
        if "--check" not in sys.argv:
            say("installing")
            install(Path(os.environ["LOCALAPPDATA"], "Programs", "RailCap-kit"))
            say("installed")
    except Stop as stop:
        say(stop.key, **stop.values)
        sys.exit(1)
