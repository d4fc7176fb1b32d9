"""The log of errors that are RailCap's own fault. Importing this loads no Qt."""

import platform
import tempfile
import traceback
from datetime import datetime
from pathlib import Path

from railcap_engine.i18n import Text, joined, tr
from railcap_engine.version import __version__

_MOST_BYTES_KEPT = 500_000


def log_path() -> Path:
    try:
        from railcap_gui.widgets.common import preferences
    except ImportError:  # the error to be logged may be that Qt does not load
        return Path(tempfile.mkdtemp(prefix="railcap-"), "errors.log")
    return Path(preferences().fileName()).with_name("errors.log")


def log_unexpected_error(failure: BaseException) -> Text:
    """Add the error and its traceback to the log. Returns what to tell the user."""
    summary = f"{type(failure).__name__}: {failure}"[:300].rstrip(". :")
    what = tr("RailCap has met an error of its own: {error}.", error=summary)
    entry = (
        f"{datetime.now():%Y-%m-%d %H:%M:%S} RailCap {__version__}, "
        f"Python {platform.python_version()}, {platform.platform()}\n"
        f"{''.join(traceback.format_exception(failure))}\n"
    )
    try:
        path = log_path()
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _MOST_BYTES_KEPT:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(entry)
    except OSError:
        return what
    where = tr("The details are in {file}. Send that file to the developers.", file=str(path))
    return joined((what, where), " ")
