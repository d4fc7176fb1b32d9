"""The pages of the manual, and where their links lead.

A page goes by its path in the source tree, such as `docs/methods/line.md`, so that one relative
link serves a checkout, a wheel and a frozen build.
"""

import posixpath
import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote, urlsplit

from railcap_engine.i18n import Text, current_language, tr
from railcap_engine.resources import resource_path
from railcap_gui.pages.registry import PAGES

START = "start"
_FOR_DEVELOPERS = {"development"}


@dataclass(frozen=True)
class Part:
    title: Text
    pages: tuple[str, ...]


def file_of(page: str) -> Path:
    top, _, rest = page.partition("/")
    if top == "resources":
        return resource_path(rest)
    # Installed, the docs travel among the resources; in a checkout they stand beside them.
    installed = resource_path("docs").is_dir()
    return resource_path(page) if installed else resource_path().parent / page


def text_of(page: str) -> str:
    return file_of(page).read_text(encoding="utf-8-sig")


def title_of(page: str) -> str:
    return text_of(page).partition("\n")[0].lstrip("# ").replace("`", "").strip()


def guide_page(key: str) -> str:
    """The user's guide to a page of the window or a task, in the current language."""
    return f"resources/help/{current_language()}/{key}.md"


def contents() -> list[Part]:
    first = [guide_page(key) for key in (START, *(entry.key for entry in PAGES))]
    guide = _pages_in(posixpath.dirname(first[0]))
    ordered = [page for page in first if page in guide] + [p for p in guide if p not in first]
    parts = (
        Part(tr("User’s guide"), tuple(ordered)),
        Part(tr("Methods (in English)"), _pages_in("docs/methods")),
        Part(tr("Reference (in English)"), _pages_in("docs")),
    )
    return [part for part in parts if part.pages]


def _pages_in(folder: str) -> tuple[str, ...]:
    files = sorted(file_of(folder).glob("*.md"))
    return tuple(f"{folder}/{file.name}" for file in files if file.stem not in _FOR_DEVELOPERS)


def linked(page: str, link: str) -> tuple[str, str] | None:
    """The file and the anchor that a link on a page leads to; None if it leaves the manual."""
    address = urlsplit(link)
    if address.scheme or address.netloc:
        return None
    if address.path:
        page = posixpath.normpath(posixpath.join(posixpath.dirname(page), unquote(address.path)))
    inside = page.startswith(("docs/", "resources/")) and file_of(page).is_file()
    return (page, unquote(address.fragment)) if inside else None


def anchor_of(heading: str) -> str:
    """The anchor that Markdown sites give a heading."""
    return re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")
