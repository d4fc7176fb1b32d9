"""Reading a page of tabs, each with its own answer."""

from tests.support.user import click


def open_tab(page, index):
    bar = page.tabs.tabBar()
    click(bar, bar.tabRect(index).center())


def views(page, kind):
    return [view for view in page.results.views if isinstance(view, kind)]


def sentence(page):
    return page.results.views[0].sentence.text()
