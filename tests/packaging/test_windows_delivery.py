"""What goes into the Windows delivery. tests/installed builds it and runs it."""

import hashlib
import re
import zipfile

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from environment import PINS, ROOT, requirements
from windows import downloads
from windows.downloads import PIN_LISTS, Pin, fetch, read_pins
from windows.folder import given_python
from windows.pinning import needed_on_windows
from windows.trimming import QT_MODULES, is_shipped
from windows_delivery import make_kit

REPIN = "run: python packaging/launch.py pins"


def test_the_hashed_versions_are_the_tested_ones_and_cover_every_dependency():
    lines = (line.split("==") for line in PINS.read_text().splitlines() if line[0] != "#")
    tested = {canonicalize_name(name): version for name, version in lines}
    shipped, everything = read_pins("shipped"), read_pins("shipped") | read_pins("tests")
    assert {(pin.name, pin.version) for pin in everything.values()} <= set(tested.items()), REPIN
    for extra, pins in (("", shipped), ("test", everything)):
        needed = {canonicalize_name(Requirement(text).name) for text in requirements(extra)}
        assert needed <= set(pins), REPIN


@pytest.mark.parametrize("group", ["shipped", "tests", "tools"])
def test_every_pin_has_a_hash_and_no_address(group):
    lines = (PIN_LISTS / f"{group}.txt").read_text().splitlines()
    assert [line for line in lines if line[0] != "#"] == list(map(str, read_pins(group).values()))


def test_a_file_is_given_out_only_with_its_pinned_hash(tmp_path, monkeypatch):
    asked, wheel = [], tmp_path / "a-1-py3-none-any.whl"
    monkeypatch.setattr(downloads, "CACHE", tmp_path)
    monkeypatch.setattr(downloads, "download_wheels", lambda *words: asked.append(words))
    pin = Pin("a", "1", hashlib.sha256(b"sound").hexdigest())
    wheel.write_bytes(b"sound")
    assert (fetch([pin]), asked) == ([wheel], [])
    wheel.write_bytes(b"damaged")
    with pytest.raises(SystemExit, match="pinned hashes: a"):
        fetch([pin])
    assert "--require-hashes" in asked[0]


def test_wheels_are_chosen_by_what_windows_needs(tmp_path):
    needs = ('pefile; sys_platform == "win32"', 'uvloop; os_name == "posix"', 'b; extra == "dev"')
    metadata = "Name: a\nVersion: 1.0\n" + "".join(f"Requires-Dist: {n}\n" for n in needs)
    wheel = tmp_path / "a-1.0-py3-none-any.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        archive.writestr("a-1.0.dist-info/METADATA", metadata)
    assert needed_on_windows(tmp_path, ["a"]) == ([wheel], ["pefile"])


def test_no_part_of_qt_that_railcap_imports_is_trimmed():
    source = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("railcap_*/**/*.py"))
    used = set(re.findall(r"PySide6\.Qt(\w+)", source))
    assert "Widgets" in used and used <= set(QT_MODULES)
    assert is_shipped("PySide6/Qt6Svg.dll") and not is_shipped("PySide6/Qt6Quick.dll")


def test_a_python_of_ones_own_is_checked_and_named(tmp_path):
    def package(name, library):
        with zipfile.ZipFile(tmp_path / name, "w") as archive:
            archive.writestr(library, b"[MSC v.1942 64 bit (AMD64)]")
        return str(tmp_path / name), hashlib.sha256((tmp_path / name).read_bytes()).hexdigest()

    file, sha256 = package("python-3.13.9-embed-amd64.zip", "python313.dll")
    assert given_python(file, sha256).origin == f"python-3.13.9-embed-amd64.zip; SHA-256 {sha256}"
    for words, cause in (
        ((file, "0" * 64), "Download it again"),
        (package("old.zip", "python311.dll"), "is not the embeddable Python"),
        ((str(tmp_path / "absent.zip"), sha256), "not a zip"),
    ):
        with pytest.raises(SystemExit, match=cause):
            given_python(*words)


def test_the_kit_is_the_setup_and_a_script_that_runs_it(tmp_path):
    (tmp_path / "railcap-1-setup.exe").write_bytes(b"MZ")
    make_kit(tmp_path / "kit", tmp_path / "railcap-1-setup.exe")
    assert (tmp_path / "kit" / "railcap-1-setup.exe").read_bytes() == b"MZ"
    assert (tmp_path / "kit" / "install.cmd").read_bytes() == b'@"%~dp0railcap-1-setup.exe" %*\r\n'
