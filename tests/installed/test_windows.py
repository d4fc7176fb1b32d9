"""What can be checked of the Windows deliveries without Windows."""

import subprocess

import pytest

from environment import ROOT
from offline_kit import check_offline, make_kit, unmet_on_windows


def test_the_kit_resolves_with_no_index_and_a_missing_wheel_is_noticed(tmp_path):
    make_kit(tmp_path, ["3.11"])
    wheels = tmp_path / "wheels"
    assert (tmp_path / "install.cmd").read_bytes().startswith(b"@echo off\r\n")
    assert all(wheel.stem.endswith(("-win_amd64", "-any")) for wheel in wheels.iterdir())
    next(wheels.glob("tzdata-*")).unlink()
    assert unmet_on_windows(wheels, "3.11") == ["tzdata"]
    next(wheels.glob("numpy-*")).unlink()
    with pytest.raises(subprocess.CalledProcessError):
        check_offline(wheels, "3.11")


def test_the_installer_script_compiles(tmp_path):
    for name in ("railcap.exe", "railcap-window.exe", "_internal/a.dll", "licences/README.txt"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("a stand-in for the Windows build")
    script, output = ROOT / "packaging" / "windows" / "installer.nsi", tmp_path / "setup.exe"
    defines = (f"-DSOURCE={tmp_path}", f"-DOUTPUT={output}")
    subprocess.run(["makensis", "-V2", *defines, script], check=True)
    assert b'level="asInvoker"' in output.read_bytes()  # it asks for no administrator
