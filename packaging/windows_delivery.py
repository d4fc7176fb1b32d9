"""Makes RailCap for Windows in dist/: a portable zip and a setup.exe, with Python inside."""

import argparse
import shutil
import tempfile
from pathlib import Path

from environment import ROOT
from windows.archives import write_setup, write_zip
from windows.downloads import sha256_of
from windows.folder import VERSION, Python, given_python, make_folder, pinned_python
from windows.pinning import write_pins

DIST = ROOT / "dist"


def make_delivery(dist: Path, python: Python) -> tuple[Path, Path]:
    """The zip and the setup.exe."""
    dist.mkdir(parents=True, exist_ok=True)
    files = (dist / f"railcap-{VERSION}-windows.zip", dist / f"railcap-{VERSION}-setup.exe")
    for file in files:  # so that a build that fails leaves no older one to be taken for it
        file.unlink(missing_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "RailCap")
        make_folder(folder, python)
        write_zip(folder, files[0])
        write_setup(folder, files[1])
    sums = "".join(f"{sha256_of(file)}  {file.name}\n" for file in files)
    (dist / f"railcap-{VERSION}-sha256.txt").write_bytes(sums.encode("ascii"))
    return files


def make_kit(kit: Path, setup: Path) -> None:
    """The setup.exe where scripts expect an offline kit, with the install.cmd that they run."""
    shutil.rmtree(kit, ignore_errors=True)
    kit.mkdir()
    shutil.copy(setup, kit)
    (kit / "install.cmd").write_bytes(f'@"%~dp0{setup.name}" %*\r\n'.encode("ascii"))


def main() -> None:
    parser = argparse.ArgumentParser(prog="launch.py windows", description=__doc__)
    add = parser.add_argument
    add("--python", nargs=2, metavar=("ZIP", "SHA256"), help="python.org's embeddable package")
    add("--folder", action="store_true", help="only the folder, as dist/railcap")
    add("--kit", nargs="*", help=argparse.SUPPRESS)  # its Python versions no longer matter
    add("--pins", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.pins:
        write_pins()
        return
    python = given_python(*options.python) if options.python else pinned_python()
    print(f"Python: {python.origin}")
    if options.folder:
        shutil.rmtree(DIST / "railcap", ignore_errors=True)
        make_folder(DIST / "railcap", python)
        print(DIST / "railcap")
        return
    files = make_delivery(DIST, python)
    if options.kit is not None:
        make_kit(DIST / "railcap-windows-kit", files[1])
    for file in files:
        print(f"{file}: {file.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
