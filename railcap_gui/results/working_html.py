"""A figure's working as rich text, for the panel and for paper."""

import html
import re

from railcap_engine.i18n import Label
from railcap_engine.working import Figure


def escaped(text: Label) -> str:
    return html.escape(str(text))


def equation_html(figure: Figure) -> str:
    text = re.sub(r"(?<=\S)_(\w+(?:\.\w+)*)", r"<sub>\1</sub>", escaped(figure.equation()))
    return re.sub(r"\^(\d+)", r"<sup>\1</sup>", text)


def provenance(figure: Figure) -> str:
    """The note and the source, as plain text."""
    source = f"[{figure.source}]" if figure.source else ""
    return f"{figure.note or ''} {source}".strip()
