"""The caching policy.

Only a pure function is cached, and the tool follows from what it takes:

    functools.cache           declarations and bundled files, which never change
    functools.lru_cache       small hashable values, such as a word or a formula's text
    cached_by_identity        a project or its groups, which are too large to hash
    functools.cached_property a part of a frozen result that few callers need

What a cache hands out is shared between callers and threads, so it is immutable all the way down:
frozen dataclasses, tuples, frozensets, `FrozenDict`s and read-only arrays. It holds `Text`, never
text put into a language, so no cache needs to know the language. There are no other caches, but
for the scratch tables that one search or one widget keeps to itself.
"""

import functools
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NoReturn, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")
K = TypeVar("K")
V = TypeVar("V")

_RESULTS_KEPT = 4
_Recent = deque[tuple[tuple[Any, ...], Any]]
_temporary: ContextVar[dict[object, _Recent] | None] = ContextVar("temporary", default=None)


def _refuse(*_args: object, **_kwargs: object) -> NoReturn:
    raise TypeError("a result is shared and cannot be changed; change a copy of it")


class FrozenDict(dict[K, V]):
    """A dict that cannot be changed. Unlike a mapping proxy it can be pickled and put in JSON."""

    __slots__ = ()

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type["FrozenDict[K, V]"], tuple[dict[K, V]]]:
        return FrozenDict, (dict(self),)


class FrozenList(list[V]):
    """For a public result that scripts know as a list. Anywhere else, use a tuple."""

    __slots__ = ()

    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse
    append = clear = extend = insert = pop = remove = reverse = sort = _refuse

    def __reduce__(self) -> tuple[type["FrozenList[V]"], tuple[list[V]]]:
        return FrozenList, (list(self),)


def cached_by_identity(function: Callable[P, R]) -> Callable[P, R]:
    """Reuse a recent result when the positional arguments are the very same objects.

    An edit keeps the identity of every group that it does not touch, so a function of one
    group is not run again when another changes.
    """
    shared: _Recent = deque(maxlen=_RESULTS_KEPT)

    @functools.wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> R:
        if kwargs:
            return function(*args, **kwargs)
        recent, candidates = shared, shared.copy()  # a copy, since workers append too
        if (temporary := _temporary.get()) is not None:
            recent = temporary.setdefault(function, deque(maxlen=_RESULTS_KEPT))
            candidates = deque([*recent, *candidates])
        result: R
        for known, result in candidates:
            if len(known) == len(args) and all(a is b for a, b in zip(known, args, strict=True)):
                return result
        result = function(*args, **kwargs)
        recent.appendleft((args, result))
        return result

    return wrapper


@contextmanager
def temporary_results() -> Iterator[None]:
    """For work on a throwaway copy: its results push no others out, and are dropped after."""
    token = _temporary.set({})
    try:
        yield
    finally:
        _temporary.reset(token)


remembered = cached_by_identity  # its name in the first release
