"""Whatever goes wrong during a save, the old file stays whole."""

import errno
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.files.project_file import open_project, read_bytes, save_project
from railcap_engine.files.safe_write import previous_version, write_atomically
from railcap_engine.i18n import in_language
from railcap_engine.model.edits import with_settings
from railcap_engine.model.problems import InputError
from tests.support.paths import ROOT

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


@pytest.fixture
def path(tmp_path):
    folder = tmp_path / "Мои участки"
    folder.mkdir()
    path = folder / "Ангрен – Поп.railcap"
    path.write_bytes(b"old")
    return path


def names(path):
    return sorted(file.name for file in path.parent.iterdir())


def failing(code):
    def fail(*_arguments, **_options):
        raise OSError(code, os.strerror(code))

    return fail


def test_a_save_keeps_the_previous_version_and_saving_twice_does_not_lose_it(path):
    write_atomically(path, b"new", keep_previous=True)
    write_atomically(path, b"new", keep_previous=True)
    assert (path.read_bytes(), previous_version(path).read_bytes()) == (b"new", b"old")
    assert names(path) == [path.name, f"{path.name}.bak"]


def test_an_export_leaves_no_other_file(path):
    write_atomically(path, b"new")
    assert (names(path), path.read_bytes()) == ([path.name], b"new")


@pytest.mark.parametrize(
    ("owner", "step", "code", "cure"),
    [
        (os, "fsync", errno.ENOSPC, "The disk is full. Free some space"),
        (os, "fsync", errno.EDQUOT, "The disk is full. Free some space"),
        (os, "fsync", errno.EIO, "Check the disk or the network"),
        (Path, "open", errno.EACCES, "You may not write to this folder"),
        (Path, "open", errno.EROFS, "You may not write to this folder"),
        (Path, "read_bytes", errno.EACCES, "open in another program"),
        (Path, "replace", errno.EACCES, "open in another program"),
    ],
)
def test_a_fault_names_its_cure_and_leaves_the_old_file(path, monkeypatch, owner, step, code, cure):
    with monkeypatch.context() as patch, pytest.raises(InputError) as refusal:
        patch.setattr(owner, step, failing(code))
        write_atomically(path, b"new", keep_previous=True)
    assert cure in str(refusal.value)
    assert str(path) in str(refusal.value)
    assert (names(path), path.read_bytes()) == ([path.name], b"old")


def test_the_cause_is_in_the_users_language(path, monkeypatch):
    monkeypatch.setattr(os, "fsync", failing(errno.ENOSPC))
    with pytest.raises(InputError) as refusal:
        write_atomically(path, b"new")
    with in_language("ru"):
        assert "Диск заполнен" in str(refusal.value)


def test_a_file_held_for_a_moment_is_waited_for(path, monkeypatch):
    replace = Path.replace

    def held_once(*_arguments):
        monkeypatch.setattr(Path, "replace", replace)
        raise PermissionError(errno.EACCES, "held")

    monkeypatch.setattr(Path, "replace", held_once)
    write_atomically(path, b"new")
    assert path.read_bytes() == b"new"


@posix_only
def test_a_write_that_the_system_really_cuts_short_leaves_the_old_file(path):
    import resource

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        with pytest.raises(InputError, match="disk is full"):
            write_atomically(path, b"x" * 100_000, keep_previous=True)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (names(path), path.read_bytes()) == ([path.name], b"old")


def test_a_read_only_file_a_folder_and_a_missing_folder_are_refused(path):
    path.chmod(0o444)
    for target, cause in (
        (path, "read-only"),
        (path.parent, "not a file"),
        (path.parent / "gone" / "a.railcap", "no such folder"),
    ):
        with pytest.raises(InputError, match=cause):
            write_atomically(target, b"new")
    assert path.read_bytes() == b"old"


def test_reading_names_the_cause(path, monkeypatch):
    with pytest.raises(InputError, match="no such file"):
        read_bytes(path.with_name("other.railcap"))
    with pytest.raises(InputError, match="not a file"):
        read_bytes(path.parent)
    monkeypatch.setattr(Path, "read_bytes", failing(errno.EACCES))
    with pytest.raises(InputError, match="Another program holds it"):
        read_bytes(path)


@posix_only
def test_a_save_goes_through_a_link_and_keeps_the_permissions(path):
    path.chmod(0o660)
    link = path.with_name("link.railcap")
    link.symlink_to(path)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (b"new", 0o660)


def test_an_abandoned_draft_is_cleared_away_but_a_colleagues_fresh_one_is_not(path):
    old, fresh = path.with_name(".railcap-1.tmp"), path.with_name(".railcap-2.tmp")
    old.touch()
    fresh.touch()
    os.utime(old, (0, 0))
    write_atomically(path, b"new")
    assert names(path) == [fresh.name, path.name]


# Kills itself just before its Nth operation on a file.
KILLED_SAVE = """
import os, signal, sys
from pathlib import Path
from railcap_engine.files.safe_write import write_atomically

def save(path, steps):
    def count(frame, event, function):
        nonlocal steps
        if event == "c_call" and function.__name__ in {"write", "flush", "fsync", "replace"}:
            if (steps := steps - 1) < 0:
                os.kill(os.getpid(), signal.SIGKILL)
    sys.setprofile(count)
    write_atomically(path, b"new" * 50_000, keep_previous=True)

for steps, name in enumerate(sys.argv[1:]):
    if os.fork() == 0:
        save(Path(name), steps)
        os._exit(0)
    print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)
"""


@posix_only
def test_a_kill_at_every_step_of_a_save_leaves_whole_files_and_the_next_save_tidies_up(tmp_path):
    paths = [tmp_path / f"{step}.railcap" for step in range(14)]
    for path in paths:
        path.write_bytes(b"old")
        previous_version(path).write_bytes(b"older")
    command = [sys.executable, "-c", KILLED_SAVE, *paths]
    statuses = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout.split()
    assert statuses.count(b"%d" % -signal.SIGKILL) >= 8
    assert statuses[-1] == b"0"
    for path in paths:
        found, new = (path.read_bytes(), previous_version(path).read_bytes()), b"new" * 50_000
        assert found in [(b"old", b"older"), (new, b"older"), (new, b"old")]
    assert list(tmp_path.glob("*.tmp"))
    for path in paths:
        write_atomically(path, b"newest")
    assert not list(tmp_path.glob("*.tmp"))


ENDLESS_SAVES = """
import sys
from railcap_engine.files.project_file import open_project, save_project
from railcap_engine.model.edits import with_settings

project = open_project(sys.argv[1])
for count in range(100_000):
    save_project(with_settings(project, window_min=60 + count % 2), sys.argv[1])
    if count == 3:
        print("saving", flush=True)
"""


def test_a_process_killed_while_it_saves_over_and_over_leaves_two_whole_projects(path):
    versions = [with_settings(load_example("angren-pop"), window_min=m) for m in (60, 61)]
    save_project(versions[0], path)
    command = [sys.executable, "-c", ENDLESS_SAVES, path]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE) as saver:
        assert saver.stdout.readline().strip() == b"saving"
        time.sleep(0.05)
        saver.kill()
    assert open_project(path) in versions
    assert open_project(previous_version(path)) in versions
