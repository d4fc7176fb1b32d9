"""How long work says how far it is, and how it is stopped.

A long loop calls `checkpoint`. Whoever runs the work wraps it in `watching`, with a watcher that
shows the share done and raises `Cancelled` to stop it. The functions between need know of neither.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Watcher = Callable[[float | None], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


class Cancelled(Exception):
    """The work was stopped at the user's wish, or because its project is out of date."""


def checkpoint(share_done: float | None = None) -> None:
    """A place where the work may be stopped. `share_done` runs from 0 to 1, if it is known."""
    if watcher := _watcher.get():
        watcher(share_done)


@contextmanager
def watching(watcher: Watcher) -> Iterator[None]:
    """Tell `watcher` of every checkpoint that this thread passes inside the `with` block."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


@contextmanager
def stage(number: int, count: int) -> Iterator[None]:
    """The work inside is part `number` (from 0) of `count`, and its shares are scaled to that."""
    outer = _watcher.get()
    checkpoint(number / count)

    def scaled(share_done: float | None) -> None:
        if outer:
            outer(None if share_done is None else (number + share_done) / count)

    with watching(scaled):
        yield
