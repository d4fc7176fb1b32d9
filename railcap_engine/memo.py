"""Remembers results for immutable arguments without hashing thousands of rows."""

import functools
from collections import deque
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")

_RESULTS_KEPT = 4


def remembered(function: Callable[P, R]) -> Callable[P, R]:
    """Reuse a recent result when the positional arguments are the very same objects.

    An edit keeps the identity of every group that it does not touch, so a function of one
    group is not run again when another changes.
    """
    recent: deque[tuple[tuple[Any, ...], R]] = deque(maxlen=_RESULTS_KEPT)

    @functools.wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> R:
        if kwargs:
            return function(*args, **kwargs)
        for known, result in recent.copy():  # a copy, since workers append too
            if len(known) == len(args) and all(a is b for a, b in zip(known, args, strict=True)):
                return result
        result = function(*args, **kwargs)
        recent.appendleft((args, result))
        return result

    return wrapper
