"""Bytes as text, in whichever encoding."""

import codecs
import re
from itertools import islice

from railcap_engine.files.importing.readers import unreadable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1251", "cp866", "koi8-r", "cp1252")
_SAMPLE_BYTES = 65_536
_FOREIGN_RUN = re.compile(r"[A-Za-z]*[^\x00-\x7f][^\x00-\x40\x5b-\x60\x7b-\x7f]*")
_SIGNS = re.compile(r"[\xa0–—‘’“”«»№‰°·…]")
# Words in Cyrillic, in Latin with Cyrillic look-alikes or the reverse, or with an accent or two.
_LIKELY_WORD = re.compile(
    r"[А-ЯЁЎABCEHKMOPTXIV]*[а-яёўaceopxy]*|[A-Za-zАВЕКМНОРСТХаеорсух]+"
    r"|(?=.*[A-Za-z])[A-Za-z]*([À-ÿ][A-Za-z]*){1,2}"
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_LINE_END = re.compile(r"\r\n?|\n")
_BAD = "\ufffd"
_FEW_BAD_SIGNS = 0.05  # with a larger share the file is no text at all


def decode(content: bytes, file: str, declared: str = "") -> str:
    """Text by its byte-order mark, else as UTF-8, else in the code page that makes words of it.

    An encoding that a web page declares is tried first among the code pages: it is often wrong.
    """
    encoding = marked_encoding(content) or _unmarked_encoding(content, declared)
    try:
        text = content.decode(encoding).rstrip("\0\x1a")
        control = _CONTROL.search(text)
        if control is None:
            return text
        before = text[: control.start()]
    except UnicodeDecodeError as failure:
        text = content.decode(encoding, "replace")
        before = failure.object[: failure.start].decode(encoding, "replace")
    sample = text[:_SAMPLE_BYTES]
    if sample.count(_BAD) + len(_CONTROL.findall(sample)) > 1 + _FEW_BAD_SIGNS * len(sample):
        raise unreadable.not_text(file)
    name = encoding.upper().removesuffix("-SIG")
    raise unreadable.bad_byte(file, len(_LINE_END.findall(before)) + 1, name)


def marked_encoding(content: bytes) -> str | None:
    """What a byte-order mark shows, or the zeros of UTF-16."""
    if marked := next((name for mark, name in _MARKS if content.startswith(mark)), None):
        return marked
    sample = content[:_SAMPLE_BYTES].rstrip(b"\0")
    if sample.count(0) > 1 + len(sample) // 100:
        return "utf-16-be" if sample[::2].count(0) > sample[1::2].count(0) else "utf-16-le"
    return None


def _unmarked_encoding(content: bytes, declared: str) -> str:
    as_utf8 = content.decode("utf-8", "replace")
    broken = as_utf8.count(_BAD) - content.count(_BAD.encode())
    # A file in UTF-8 with a few broken bytes would pass for a code page, with every name garbled.
    if not broken or len(re.findall("[а-я]", as_utf8)) > broken:
        return "utf-8"
    return code_page_of(content, declared) or "utf-8"


def code_page_of(content: bytes, declared: str = "") -> str | None:
    """The one that makes words of these bytes, if any does."""
    shares = {}
    for page in (declared, *_CODE_PAGES):
        try:
            shares[page] = _share_of_likely_words(content.decode(page, "replace"))
        except (LookupError, ValueError):
            continue  # nothing is declared, or no known encoding
    best = max(shares, key=shares.__getitem__)
    return best if shares[best] > 0.6 else None


def _share_of_likely_words(text: str) -> float:
    lines = "\n".join(islice((line for line in text.split("\n") if not line.isascii()), 200))
    runs = _FOREIGN_RUN.findall(" ".join(word[:50] for word in lines[:_SAMPLE_BYTES].split()))
    likely = sum(all(map(_LIKELY_WORD.fullmatch, _SIGNS.split(run))) for run in runs)
    return likely / max(len(runs), 1)
