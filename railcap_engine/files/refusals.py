"""Puts the system's refusal of a file into words: the cause, and its cure."""

import errno
from pathlib import Path

from railcap_engine.i18n import Text, joined, tr
from railcap_engine.model.problems import InputError

IN_USE = tr("It is open in another program, such as Excel. Close it there and try again.")
READ_ONLY_FILE = tr("The file is read-only. Save under another name.")
NOT_A_FILE = tr("This is a folder or a device, not a file. Give the name of a file.")

_DISK_FULL = tr("The disk is full. Free some space, or save to another disk.")
_READ_ONLY_FOLDER = tr("You may not write to this folder. Save to another one.")
_NO_FOLDER = tr("There is no such folder. Connect the disk, or choose another folder.")
_NO_FILE = tr("There is no such file. Check its name and folder.")
_NO_ACCESS = tr(
    "Another program holds it, or you may not read it. Close it there, or ask for access."
)
_BAD_NAME = tr("The name is too long or has a sign that names may not have. Use another name.")

_OF_NAMES = {errno.ENAMETOOLONG: _BAD_NAME, errno.EINVAL: _BAD_NAME, errno.EBUSY: IN_USE}
_OF_READING = _OF_NAMES | {
    errno.ENOENT: _NO_FILE,
    errno.ENOTDIR: _NO_FILE,
    errno.EISDIR: NOT_A_FILE,
    errno.EACCES: _NO_ACCESS,
    errno.EPERM: _NO_ACCESS,
}
_OF_WRITING = _OF_NAMES | {
    errno.ENOSPC: _DISK_FULL,
    errno.EDQUOT: _DISK_FULL,
    errno.EFBIG: _DISK_FULL,
    errno.EROFS: _READ_ONLY_FOLDER,
    errno.EACCES: _READ_ONLY_FOLDER,
    errno.EPERM: _READ_ONLY_FOLDER,
    errno.ENOENT: _NO_FOLDER,
    errno.ENOTDIR: _NO_FOLDER,
}


def not_read(path: Path, cause: OSError | Text) -> InputError:
    return _refusal(tr("{file} could not be read.", file=str(path)), cause, _OF_READING)


def not_written(path: Path, cause: OSError | Text) -> InputError:
    return _refusal(tr("{file} could not be written.", file=str(path)), cause, _OF_WRITING)


def _refusal(what: Text, cause: OSError | Text, known: dict[int, Text]) -> InputError:
    if isinstance(cause, OSError):
        cause = known.get(cause.errno or 0) or tr(
            "The system says: “{cause}”. Check the disk or the network, and try again.",
            cause=cause.strerror or str(cause),
        )
    return InputError(joined((what, cause), " "))
