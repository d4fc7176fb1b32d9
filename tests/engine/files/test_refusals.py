"""Each system call of a save fails in turn, and each refusal names its true cause."""

import errno
import os
from pathlib import Path

import pytest

from railcap_engine.files import refusals, safe_write
from railcap_engine.files.output_path import check_output_path
from railcap_engine.files.project_file import read_bytes
from railcap_engine.files.safe_write import previous_version, write_atomically
from railcap_engine.i18n import in_language
from railcap_engine.model.problems import InputError
from tests.support.failing_disk import FailingDisk, windows_error

FAULTS = {
    **{f"windows {n}": (windows_error(n), "cannot be reached") for n in (59, 64, 121, 1231)},
    "windows 53": (windows_error(53, errno.ENOENT), "cannot be reached"),
    "windows 1326": (windows_error(1326), "user name or password"),
    "windows 21": (windows_error(21, errno.EACCES), "disk is not connected"),
    "stale handle": (OSError(errno.ESTALE, "Stale"), "cannot be reached"),
    "full": (OSError(errno.ENOSPC, "Full"), "disk is full"),
    "other": (OSError(errno.EIO, "Bad sector"), "Bad sector"),
}


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: None)
    monkeypatch.setattr(safe_write, "_PAUSES_WHILE_HELD_S", ())


def saved_twice(folder):
    folder.mkdir()
    path = folder / "Ангрен.railcap"
    path.write_bytes(b"old")
    previous_version(path).write_bytes(b"older")
    return path


def save_on(disk, path):
    """The refusal, if there is one."""
    try:
        with disk.in_place():
            write_atomically(path, b"new", keep_previous=True)
    except InputError as refusal:
        return str(refusal)
    return None


@pytest.mark.parametrize("for_good", [False, True], ids=["once", "for good"])
@pytest.mark.parametrize(("failure", "cause"), FAULTS.values(), ids=FAULTS)
def test_each_system_call_of_a_save_fails_in_turn(tmp_path, failure, cause, for_good):
    sound = FailingDisk()
    assert save_on(sound, saved_twice(tmp_path / "sound")) is None
    assert {"realpath", "stat", "io.open", "read", "write", "fsync", "replace"} <= set(sound.calls)
    for step, call in enumerate(sound.calls):
        path = saved_twice(tmp_path / str(step))
        message = save_on(FailingDisk(failure, step, for_good), path)
        found = (path.read_bytes(), previous_version(path).read_bytes())
        if message is None:
            assert call not in ("io.open", "read", "write", "flush", "close file", "replace")
            assert found == (b"new", b"old"), call
        else:
            assert cause in message and str(path) in message, call
            assert found == (b"new" if "is saved, but" in message else b"old", b"older"), call
            assert for_good or "is saved, but" not in message
        write_atomically(path, b"newest", keep_previous=True)
        assert sorted(path.parent.iterdir()) == [path, previous_version(path)], call


@pytest.mark.parametrize("held", ["Ангрен.railcap", "Ангрен.railcap.bak"])
def test_a_save_refused_because_a_file_is_held_changes_neither_file(tmp_path, monkeypatch, held):
    path, replace = saved_twice(tmp_path / "share"), Path.replace

    def unless_held(draft, target):
        if target.name == held:
            raise windows_error(5, errno.EACCES)
        replace(draft, target)

    if os.name != "nt":  # there, the open file below is enough
        monkeypatch.setattr(Path, "replace", unless_held)
    with path.with_name(held).open("rb"), pytest.raises(InputError) as refusal:
        write_atomically(path, b"new", keep_previous=True)
    assert f"{held} could not be written. It is open in another program" in str(refusal.value)
    assert [file.read_bytes() for file in sorted(path.parent.iterdir())] == [b"old", b"older"]


@pytest.mark.parametrize(
    "use",
    [read_bytes, lambda path: check_output_path(path, [".railcap"], [])],
    ids=["reading", "checking the name"],
)
def test_a_share_that_has_dropped_is_named_before_a_save_too(tmp_path, use):
    path = saved_twice(tmp_path / "share")
    with FailingDisk(windows_error(64), 0, True).in_place(), pytest.raises(InputError) as refusal:
        use(path)
    with in_language("ru"):
        assert "Сетевая папка недоступна" in str(refusal.value)


def test_a_good_name_is_not_blamed_for_a_vague_error(tmp_path):
    vague = OSError(errno.EINVAL, "Invalid argument")
    assert "disk or the network" in str(refusals.not_written(tmp_path / "a.pdf", vague))
    assert "another name" in str(refusals.not_written(tmp_path / "a?.pdf", vague))


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        *((name, "for a device") for name in ("aux.pdf", "NUL.pdf", "Com1.a.pdf", "con .pdf")),
        *((name, "has a sign") for name in ("plan:2030.pdf", "what?.pdf", "a|b/c.pdf", "a\0.pdf")),
    ],
)
def test_a_name_that_windows_forbids_is_refused_in_words(tmp_path, monkeypatch, name, cause):
    monkeypatch.setattr(refusals, "ON_WINDOWS", True)
    with pytest.raises(InputError, match=cause):
        write_atomically(tmp_path / name, b"new")
    with pytest.raises(InputError, match=cause):
        check_output_path(tmp_path / name, [".pdf"], [])
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["auxiliary.pdf", "com10.pdf", "a.con.pdf", "Поп №2 (o‘q).pdf"])
def test_names_that_only_look_forbidden_are_written(tmp_path, monkeypatch, name):
    monkeypatch.setattr(refusals, "ON_WINDOWS", True)
    write_atomically(tmp_path / name, b"new")
    assert (tmp_path / name).read_bytes() == b"new"
