"""Installs, or names, the Linux libraries that Qt's wheels need and do not carry."""

from __future__ import annotations

import ctypes
import os
import shutil
import subprocess
import sys

from launcher_messages import Stop, say

# Each library with its Debian package. Fontconfig's brings a font.
FOR_QT = {
    "libdbus-1.so.3": "libdbus-1-3",
    "libEGL.so.1": "libegl1",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libX11.so.6": "libx11-6",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libzstd.so.1": "libzstd1",
}
FOR_SCREEN = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxcb.so.1": "libxcb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def ensure_libraries(for_screen: bool, required: bool) -> None:
    """If some cannot be installed, say how; and stop if they are `required`."""
    if sys.platform != "linux":
        return
    needed = {**FOR_QT, **(FOR_SCREEN if for_screen else {})}
    missing = [library for library in needed if not _loads(library)]
    packages = sorted({needed[library] for library in missing})
    if not missing or install_debian_packages(packages):
        return
    command = " ".join(missing)
    manager = next(filter(shutil.which, ("dnf", "zypper")), None)
    if shutil.which("apt-get"):
        command = f"sudo apt-get install {' '.join(packages)}"
    elif manager:
        command = f"sudo {manager} install " + " ".join(f"'{name}()(64bit)'" for name in missing)
    if required:
        raise Stop("system_lacks", command=command)
    say("system_lacks", command=command)


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_debian_packages(packages: list[str]) -> bool:
    """As root, or through sudo where there is someone to type the password."""
    if sys.platform != "linux" or not shutil.which("apt-get"):
        return False
    apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-o", "DPkg::Lock::Timeout=120"]
    if os.geteuid() != 0:
        if not shutil.which("sudo"):
            return False
        apt = ["sudo", *([] if os.isatty(0) else ["--non-interactive"]), *apt]
    say("installing_system", packages=" ".join(packages))
    subprocess.call([*apt, "update", "-qq"], stdout=sys.stderr)  # old lists may still serve
    install = [*apt, "install", "-qq", "--yes", "--no-install-recommends", *packages]
    return subprocess.call(install, stdout=sys.stderr) == 0
