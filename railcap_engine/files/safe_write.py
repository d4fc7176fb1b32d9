"""Writes a file whole or not at all."""

import os
import stat
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from railcap_engine.files.refusals import IN_USE, NOT_A_FILE, READ_ONLY_FILE, not_written

_DRAFTS = ".railcap-*.tmp"
_ABANDONED_AFTER_S = 24 * 3600
_PAUSES_WHILE_HELD_S = (0.02, 0.08, 0.2)  # a virus scanner holds a new file for a moment


def previous_version(path: Path) -> Path:
    """Where `write_atomically` keeps what the file held before."""
    return path.with_name(f"{path.name}.bak")


def write_atomically(path: Path, content: bytes, keep_previous: bool = False) -> None:
    """Replace the file with `content`, or raise InputError and leave the old file whole.

    With `keep_previous`, what it held is kept at `previous_version(path)`.
    """
    target = Path(os.path.realpath(path))  # through a link, not over it
    try:
        mode = _mode_to_keep(path)
        with _draft(target.parent, content, mode) as draft:
            if keep_previous and mode is not None and (old := _held_by(path)) != content:
                with _draft(path.parent, old, mode) as copy:
                    _move(copy, previous_version(path), previous_version(path))
            _move(draft, target, path)
    except OSError as failure:
        raise not_written(path, failure) from failure
    _settle(target.parent)


def _mode_to_keep(path: Path) -> int | None:
    """The permissions of the file that is there, if one is. Refuses what must not be replaced."""
    try:
        mode = path.stat().st_mode
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(mode):
        raise not_written(path, NOT_A_FILE)
    if not (mode & 0o222 and os.access(path, os.W_OK)):
        raise not_written(path, READ_ONLY_FILE)
    return stat.S_IMODE(mode)


def _held_by(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except PermissionError as failure:
        raise not_written(path, IN_USE) from failure


@contextmanager
def _draft(folder: Path, content: bytes, mode: int | None) -> Iterator[Path]:
    # Not tempfile: its files are private to their owner, which a shared folder must not inherit.
    draft = folder / _DRAFTS.replace("*", os.urandom(6).hex())
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if mode is not None:
            with suppress(OSError):  # a flash drive has no permissions
                draft.chmod(mode)
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


def _move(draft: Path, target: Path, shown_as: Path) -> None:
    for pause_s in _PAUSES_WHILE_HELD_S:
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause_s)
    try:
        draft.replace(target)
    except PermissionError as failure:
        # The folder has just taken the draft, so it is the file that is held.
        raise not_written(shown_as, IN_USE) from failure


def _settle(folder: Path) -> None:
    """Make the new name survive a power cut, and clear away the drafts of killed saves."""
    with suppress(OSError):  # Windows cannot open a folder, and has no need to
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
    with suppress(OSError):
        for draft in folder.glob(_DRAFTS):
            if time.time() - draft.stat().st_mtime > _ABANDONED_AFTER_S:
                draft.unlink()
