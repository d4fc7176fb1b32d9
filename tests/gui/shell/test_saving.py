"""Saving and opening in the real window, with things going wrong."""

import errno
import os

import pytest

from railcap_engine.files.project_file import open_project, save_project
from railcap_engine.files.safe_write import previous_version
from railcap_engine.model.edits import with_settings
from tests.support.failing_disk import windows_error
from tests.support.user import answering, click_button, press


@pytest.fixture
def edited(window, study):
    """The window with the study open and an unsaved change in it."""
    window.documents.open(str(study))
    window.session.edit(with_settings(window.session.project, window_min=61), "edit")
    return window


@pytest.fixture
def full_disk(monkeypatch):
    def refuse(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", refuse)
    return monkeypatch


def colleague_saves(path):
    theirs = with_settings(open_project(path), window_min=99)
    save_project(theirs, path)
    return theirs


def test_saving_again_and_again_asks_nothing(edited, study):
    with answering(edited):
        press("Ctrl+S")
        press("Ctrl+Z")
        press("Ctrl+S")
    assert open_project(study) == edited.session.base
    assert not edited.session.is_modified


def test_the_previous_version_opens_apart_from_its_file(edited, study):
    before = open_project(study)
    press("Ctrl+S")
    edited.named_actions["previous"].trigger()
    session = edited.session
    assert (session.base, session.path, session.is_modified) == (before, None, True)


def test_a_full_disk_keeps_the_window_open_and_the_old_file_whole(edited, study, full_disk):
    before = study.read_bytes()
    with answering(edited, "Save", "Try again", "Cancel") as texts:
        press("Ctrl+Q")
    assert "The disk is full" in texts[1] and texts[1] == texts[2]
    assert edited.isVisible() and edited.session.is_modified
    assert study.read_bytes() == before


def test_a_refused_save_can_go_to_another_file(edited, study):
    study.chmod(0o444)
    other = study.with_name("other.railcap")
    with answering(edited, "Save as…", other) as texts:
        press("Ctrl+S")
    assert "read-only" in texts[0]
    assert (edited.session.path, open_project(other)) == (other, edited.session.base)


def test_a_colleagues_save_is_noticed_and_both_versions_are_kept(edited, study):
    theirs, mine = colleague_saves(study), study.with_name("mine.railcap")
    with answering(edited, "Cancel", "Save as…", mine) as texts:
        press("Ctrl+S")
        edited.documents.save()
    assert "changed by someone else" in texts[0]
    assert (open_project(study), open_project(mine)) == (theirs, edited.session.base)


def test_a_colleagues_version_once_replaced_is_the_previous_one(edited, study):
    theirs = colleague_saves(study)
    with answering(edited, "Replace their version"):
        press("Ctrl+S")
    assert open_project(study) == edited.session.base
    assert open_project(previous_version(study)) == theirs


def test_a_deleted_file_is_written_anew(edited, study):
    study.unlink()
    press("Ctrl+S")
    assert open_project(study) == edited.session.base


def test_a_damaged_file_offers_its_previous_version(window, study):
    before = open_project(study)
    colleague_saves(study)
    study.write_bytes(study.read_bytes()[:200])
    with answering(window, study, "Open the previous version") as texts:
        press("Ctrl+O")
    assert "is damaged" in texts[1]
    assert window.session.base == before


def test_a_file_that_does_not_open_leaves_the_work_on_screen(edited, study):
    mine, newer = edited.session.base, study.with_name("newer.railcap")
    newer.write_bytes(b'{"format": "railcap", "format_version": 99, "saved_by": "99.0.0"}')
    with answering(edited, newer, "Do not save", "Close") as texts:
        press("Ctrl+O")
    assert "newer RailCap (99.0.0)" in texts[2]
    assert edited.session.base == mine and edited.session.is_modified


def dropped(*_arguments, **_options):
    raise windows_error(64)


@pytest.mark.parametrize("call", ["os.path.realpath", "pathlib.Path.read_bytes", "os.replace"])
def test_a_share_that_drops_gets_another_try(edited, study, monkeypatch, call):
    def reconnect(dialog):
        monkeypatch.undo()
        click_button(dialog, "Try again")

    monkeypatch.setattr(call, dropped)
    with answering(edited, reconnect) as texts:
        press("Ctrl+S")
    assert "network folder cannot be reached" in texts[0]
    assert open_project(study) == edited.session.base


def test_a_save_that_a_share_took_without_saying_so_is_not_a_colleagues(edited, study, monkeypatch):
    replace = os.replace
    with monkeypatch.context() as patch, answering(edited, "Cancel"):
        patch.setattr(os, "replace", lambda *paths: dropped(replace(*paths)))
        press("Ctrl+S")
    edited.session.edit(with_settings(edited.session.project, window_min=62), "edit")
    with answering(edited):
        press("Ctrl+S")
    assert open_project(study) == edited.session.base


def test_opening_a_project_clears_away_what_a_killed_save_left(window, study):
    draft = study.with_name(".railcap-1.tmp")
    draft.touch()
    os.utime(draft, (0, 0))
    window.documents.open(str(study))
    assert not draft.exists()
