"""Keeps the output readable in a file, a pipe, or a console whose code page lacks our signs."""

import codecs
import io
import locale
import os
import sys
import unicodedata

_HANDLER = "railcap-plain"
_PLAIN = {
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("“”«»", '"'),
    **dict.fromkeys("·×", "*"),
    "\u00a0": " ",
    "…": "...",
    "‰": "o/oo",
    "√": "sqrt",
    "≥": ">=",
    "≤": "<=",
    "→": "->",
}


def _plain(character: str) -> str:
    name = unicodedata.name(character, "")
    return _PLAIN.get(character) or (name.split()[-1].lower() if name.startswith("GREEK") else "?")


def _spell_out(failure: UnicodeError) -> tuple[str, int]:
    if not isinstance(failure, UnicodeEncodeError):
        raise failure
    return "".join(map(_plain, failure.object[failure.start : failure.end])), failure.end


def prepare_streams() -> None:
    """Without this a minus sign would stop the program, or print as a question mark."""
    codecs.register_error(_HANDLER, _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8" if _needs_utf8(stream) else None, errors=_HANDLER)


def _needs_utf8(stream: io.TextIOWrapper) -> bool:
    """Redirected output gets Windows' ANSI code page, which nobody chose and may lack Russian."""
    if stream.isatty():
        return False
    is_chosen = "PYTHONIOENCODING" in os.environ and not sys.flags.ignore_environment
    is_ansi = os.name == "nt" and stream.encoding == locale.getencoding() and not is_chosen
    return is_ansi or not "я".encode(stream.encoding, errors="ignore")
