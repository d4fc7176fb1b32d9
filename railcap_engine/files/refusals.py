"""Puts the system's refusal of a file into words: the cause, and its cure."""

import errno
import os
import re
from pathlib import Path

from railcap_engine.i18n import Text, joined, tr
from railcap_engine.model.problems import InputError

ON_WINDOWS = os.name == "nt"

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
_DEVICE_NAME = tr("Windows keeps this name for a device, whatever follows the dot. Use another.")
_NO_NETWORK = tr("The network folder cannot be reached. Check the connection, and try again.")
_NO_SIGN_IN = tr(
    "The network folder did not accept your user name or password. "
    "Open it in Explorer, sign in, and try again."
)
_NO_DISK = tr("The disk is not connected. Connect it, and try again.")

_DEVICES = re.compile(r"(con|prn|aux|nul|(com|lpt)[1-9¹²³]|conin\$|conout\$) *(\..*)?", re.I)
_FORBIDDEN_SIGNS = re.compile(r'[<>:"|?*\x00-\x1f]')
_LONGEST_WINDOWS_PATH = 259

# By the numbers in Microsoft's "System Error Codes". Python gives most of them the errno EINVAL.
_OF_WINDOWS = {
    **dict.fromkeys((51, 53, 54, 55, 58, 59, 64, 67, 71, 121, 240), _NO_NETWORK),
    **dict.fromkeys((1203, 1222, 1225, 1231, 1232, 1236, 1311, 2250), _NO_NETWORK),
    **dict.fromkeys((65, 86, 1219, 1244, 1326, 1327, 1330, 1331, 1907, 1909), _NO_SIGN_IN),
    **dict.fromkeys((21, 433, 1006, 1167), _NO_DISK),
    **dict.fromkeys((32, 33, 1224), IN_USE),
    **dict.fromkeys((39, 112, 1295), _DISK_FULL),
    **dict.fromkeys((123, 161, 206), _BAD_NAME),
    19: _READ_ONLY_FOLDER,
}
_OF_ANY_USE = {
    errno.ENAMETOOLONG: _BAD_NAME,
    errno.EBUSY: IN_USE,
    **dict.fromkeys(
        (errno.ENETDOWN, errno.ENETUNREACH, errno.ETIMEDOUT, errno.ESTALE), _NO_NETWORK
    ),
    **dict.fromkeys((errno.EHOSTDOWN, errno.EHOSTUNREACH, errno.ENOTCONN), _NO_NETWORK),
    **dict.fromkeys((errno.ECONNRESET, errno.ECONNABORTED), _NO_NETWORK),
}
_OF_READING = _OF_ANY_USE | {
    errno.ENOENT: _NO_FILE,
    errno.ENOTDIR: _NO_FILE,
    errno.EISDIR: NOT_A_FILE,
    errno.EACCES: _NO_ACCESS,
    errno.EPERM: _NO_ACCESS,
}
_OF_WRITING = _OF_ANY_USE | {
    errno.ENOSPC: _DISK_FULL,
    errno.EDQUOT: _DISK_FULL,
    errno.EFBIG: _DISK_FULL,
    errno.EROFS: _READ_ONLY_FOLDER,
    errno.EACCES: _READ_ONLY_FOLDER,
    errno.EPERM: _READ_ONLY_FOLDER,
    errno.EISDIR: NOT_A_FILE,
    errno.ENOENT: _NO_FOLDER,
    errno.ENOTDIR: _NO_FOLDER,
}


def not_read(path: Path, cause: OSError | Text) -> InputError:
    what = tr("{file} could not be read.", file=str(path))
    return InputError(joined((what, _in_words(path, cause, _OF_READING)), " "))


def not_written(path: Path, cause: OSError | Text, denied: Text | None = None) -> InputError:
    """`denied` is what "permission denied" means at this step, if not the folder's rights."""
    what = tr("{file} could not be written.", file=str(path))
    return InputError(joined((what, why_not_written(path, cause, denied)), " "))


def why_not_written(path: Path, cause: OSError | Text, denied: Text | None = None) -> Text:
    meant = dict.fromkeys((errno.EACCES, errno.EPERM), denied) if denied else {}
    return _in_words(path, cause, _OF_WRITING | meant)


def check_name(path: Path) -> None:
    """Refuse a name under which this system would write to a device, or to no file at all."""
    if "\0" in str(path):
        raise not_written(path, _BAD_NAME)
    if ON_WINDOWS and (fault := _fault_on_windows(path)):
        raise not_written(path, fault)


def is_absent(failure: OSError) -> bool:
    """The file is really not there: Windows also says "not found" of a share that has dropped."""
    return isinstance(failure, FileNotFoundError) and _windows_cause(failure) is None


def _fault_on_windows(path: Path) -> Text | None:
    if _DEVICES.fullmatch(path.name):
        return _DEVICE_NAME
    return _BAD_NAME if _FORBIDDEN_SIGNS.search(str(path).removeprefix(path.anchor)) else None


def _in_words(path: Path, cause: OSError | Text, by_errno: dict[int, Text]) -> Text:
    if not isinstance(cause, OSError):
        return cause
    return (
        _windows_cause(cause)
        or _hidden_cause(path, cause)
        or by_errno.get(cause.errno or 0)
        or tr(
            "The system says: “{cause}”. Check the disk or the network, and try again.",
            cause=cause.strerror or str(cause),
        )
    )


def _windows_cause(failure: OSError) -> Text | None:
    return _OF_WINDOWS.get(getattr(failure, "winerror", None) or 0)


def _hidden_cause(path: Path, failure: OSError) -> Text | None:
    """Opening and writing go through the C library, which drops Windows' own number and leaves
    one of three vague ones. Asking about the folder gets that number again."""
    if failure.errno not in (errno.EINVAL, errno.ENOENT, errno.EACCES):
        return None
    if (ON_WINDOWS or failure.errno == errno.EINVAL) and (fault := _fault_on_windows(path)):
        return fault  # a Windows disk has Windows' rules on any system
    try:
        path.parent.stat()
    except OSError as again:
        return _windows_cause(again)
    is_long = ON_WINDOWS and len(str(failure.filename)) > _LONGEST_WINDOWS_PATH
    return _BAD_NAME if is_long and failure.errno == errno.ENOENT else None
