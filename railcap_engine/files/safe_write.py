"""Writes a file whole or not at all."""

import os
import stat
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from railcap_engine.files.refusals import (
    IN_USE,
    NOT_A_FILE,
    READ_ONLY_FILE,
    check_name,
    is_absent,
    not_written,
    why_not_written,
)
from railcap_engine.i18n import joined, tr
from railcap_engine.model.problems import InputError

_ANY_DRAFT = ".railcap-*.tmp"
_ABANDONED_AFTER_S = 600
_PAUSES_WHILE_HELD_S = (0.02, 0.08, 0.2)  # a virus scanner holds a new file for a moment


def previous_version(path: Path) -> Path:
    """Where `write_atomically` keeps what the file held before."""
    return path.with_name(f"{path.name}.bak")


def write_atomically(path: Path, content: bytes, keep_previous: bool = False) -> None:
    """Replace the file with `content`, or raise InputError and leave the old file whole.

    With `keep_previous`, what it held is kept at `previous_version(path)`. A save that is refused
    leaves that file as it was too.
    """
    check_name(path)
    try:
        target = Path(os.path.realpath(path))  # through a link, not over it
        mode = _mode_to_keep(path)
        with _draft(target, content, mode) as draft:
            if keep_previous and mode is not None and (old := _held_by(path)) != content:
                with _draft(path, old, mode) as copy:
                    _replace(draft, target, path)
                    _keep_as_previous(copy, target, path)
            else:
                _replace(draft, target, path)
    except OSError as failure:
        raise not_written(path, failure) from failure
    _flush_folder(target.parent)
    for file in {path.absolute(), target}:
        clear_drafts(file, just_saved=True)


def clear_drafts(path: Path, just_saved: bool = False) -> None:
    """Remove what killed saves have left in the file's folder.

    A fresh draft may be a colleague's, at work this moment. It goes only if it is a draft of this
    very file, and we have `just_saved` that.
    """
    with suppress(OSError):
        for draft in list(path.parent.glob(_ANY_DRAFT)):
            with suppress(OSError):
                is_superseded = just_saved and draft.name.startswith(_draft_prefix(path))
                if is_superseded or time.time() - draft.stat().st_mtime > _ABANDONED_AFTER_S:
                    draft.unlink()


def _mode_to_keep(path: Path) -> int | None:
    """The permissions of the file that is there, if one is. Refuses what must not be replaced."""
    try:
        mode = path.stat().st_mode
    except OSError as failure:
        if is_absent(failure):
            return None
        raise
    if not stat.S_ISREG(mode):
        raise not_written(path, NOT_A_FILE)
    if not mode & 0o222:
        raise not_written(path, READ_ONLY_FILE)
    if os.name == "posix":  # where a rename would replace even another user's protected file
        try:
            os.close(os.open(path, os.O_WRONLY))
        except OSError as failure:
            raise not_written(path, failure, denied=READ_ONLY_FILE) from failure
    return stat.S_IMODE(mode)


def _held_by(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as failure:
        raise not_written(path, failure, denied=IN_USE) from failure


def _draft_prefix(path: Path) -> str:
    # Not the name itself, which may already be as long as a name can be.
    return f".railcap-{zlib.crc32(os.fsencode(os.path.normcase(path.name))):08x}-"


@contextmanager
def _draft(beside: Path, content: bytes, mode: int | None) -> Iterator[Path]:
    # Not tempfile: its files are private to their owner, which a shared folder must not inherit.
    draft = beside.with_name(f"{_draft_prefix(beside)}{os.urandom(4).hex()}.tmp")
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


def _move(draft: Path, target: Path) -> None:
    for pause_s in _PAUSES_WHILE_HELD_S:
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause_s)
    draft.replace(target)


def _replace(draft: Path, target: Path, shown_as: Path) -> None:
    try:
        _move(draft, target)
    except OSError as failure:
        # The folder has just taken the draft, so a denial means that the file is held.
        raise not_written(shown_as, failure, denied=IN_USE) from failure


def _keep_as_previous(copy: Path, target: Path, path: Path) -> None:
    """The last step, so that no refusal comes after it. If it fails, the save is taken back."""
    previous = previous_version(path)
    try:
        _replace(copy, previous, previous)
    except InputError:
        try:
            _move(copy, target)
        except OSError as failure:
            saved = tr("{file} is saved, but its previous version was not kept.", file=str(path))
            cause = why_not_written(path, failure, denied=IN_USE)
            raise InputError(joined((saved, cause), " ")) from failure
        raise


def _flush_folder(folder: Path) -> None:
    """Make the new name survive a power cut."""
    with suppress(OSError):  # Windows cannot open a folder, and has no need to
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
