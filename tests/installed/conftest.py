"""RailCap installed in each way that users get it, outside the checkout. For Linux with Xvfb.

These are slow and need the package index, so only `launch.py test tests/installed` runs them.
"""

import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from environment import PINS, ROOT
from wine.prefix import x_server


@dataclass
class Installed:
    """Runs a program with nothing on the path, from a folder with Cyrillic and a space."""

    programs: Path
    home: Path

    def options(self, **variables):
        return {"cwd": self.home, "env": {"PATH": "", "HOME": str(self.home), **variables}}

    def run(self, *words, **variables):
        command = [self.programs / "railcap", *words]
        done = subprocess.run(
            command, capture_output=True, timeout=300, **self.options(**variables)
        )
        assert done.returncode == 0, done.stderr.decode(errors="replace")
        return done.stdout


def _python(*words, python=sys.executable):
    subprocess.run([python, "-P", "-m", *words], check=True, timeout=1200)


def _pip_install(folder, source):
    _python("venv", folder)
    _python(
        "pip", "install", "-q", "--no-compile", "-c", PINS, source, python=folder / "bin/python"
    )
    return folder / "bin"


def _from_wheel(folder):
    _python("build", "--outdir", folder / "dist", ROOT)  # by way of the source archive
    return _pip_install(folder / "venv", next(folder.glob("dist/*.whl")))


def _from_git(folder):
    return _pip_install(folder / "venv", f"git+{ROOT.as_uri()}")


def _frozen(folder):
    places = ("--distpath", folder / "dist", "--workpath", folder / "build")
    _python("PyInstaller", "--log-level=WARN", *places, ROOT / "packaging" / "railcap.spec")
    return (folder / "dist" / "railcap").rename(folder / "Мои программы")


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The folder of programs for a way of installing, made on first use."""
    ways, folders = {"wheel": _from_wheel, "git": _from_git, "frozen": _frozen}, {}

    def build(way):
        if way not in folders:
            folders[way] = None
            folders[way] = ways[way](tmp_path_factory.mktemp(way))
        return folders[way] or pytest.fail(f"the {way} build has already failed")

    return build


@pytest.fixture(params=["wheel", "git", "frozen"])
def installed(request, built, tmp_path):
    home = tmp_path / "Отдел перевозок"
    home.mkdir()
    return Installed(built(request.param), home)


@pytest.fixture
def display():
    """An X server of the test's own."""
    with x_server() as name:
        yield name
