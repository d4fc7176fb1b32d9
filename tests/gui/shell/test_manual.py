"""The real manual is whole."""

import re

import pytest

from railcap_engine.i18n import LANGUAGES, in_language
from railcap_gui.pages.registry import PAGES
from railcap_gui.shell.help.manual import START, anchor_of, contents, guide_page, linked, text_of
from railcap_gui.shell.help.manual_page import ManualPage


def pages_in(language):
    with in_language(language):
        return [page for part in contents() for page in part.pages]


ALL_PAGES = sorted({page for language in LANGUAGES for page in pages_in(language)})


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_page_of_the_window_and_every_guide_is_there_in_each_language(language):
    keys = {START, *(entry.key for entry in PAGES)}
    keys |= {page.split("/")[-1][:-3] for page in ALL_PAGES if page.startswith("resources/")}
    with in_language(language):
        assert sorted(set(map(guide_page, keys)) - set(pages_in(language))) == []


def test_every_page_has_a_title_and_shows_all_its_words(qtbot):
    view, lost = ManualPage(), {}
    qtbot.addWidget(view)
    for page in ALL_PAGES:
        assert text_of(page).startswith("# "), page
        view.show_page(page)
        source = re.sub(r"!\[.*?\]|\]\(.*?\)|```\w+", " ", text_of(page))
        shown = view.toPlainText()
        if words := [word for word in re.findall(r"[^\W\d_]{3,}", source) if word not in shown]:
            lost[page] = words
    assert lost == {}


def test_every_relative_link_leads_to_a_page_and_a_heading_of_the_manual():
    def leads_somewhere(page, link):
        if (target := linked(page, link)) is None:
            return False
        headings = re.findall(r"^#+ (.*)", text_of(target[0]), re.MULTILINE) if target[1] else []
        return target[1] in ("", *map(anchor_of, headings))

    links = [
        (page, link)
        for page in ALL_PAGES
        for link in re.findall(r"\]\(([^):\s]+)\)", re.sub(r"`.*?`", "", text_of(page)))
    ]
    assert links
    assert [link for link in links if not leads_somewhere(*link)] == []
