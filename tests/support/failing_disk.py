"""A disk or a share that fails at a chosen system call, in the ways that Windows reports it."""

import errno
import io
import os
from contextlib import ExitStack, contextmanager
from unittest.mock import patch

_CALLS = ("stat", "open", "close", "fsync", "chmod", "replace", "unlink", "scandir")
_THROUGH_C_LIBRARY = ("io.open", "read", "write", "flush", "close file")


def windows_error(number, code=errno.EINVAL):
    failure = OSError(code, f"Windows error {number}")
    failure.winerror = number
    return failure


class FailingDisk:
    """Counts calls from 0, and raises `failure` at call `at`; if `for_good`, at all later ones."""

    def __init__(self, failure=None, at=None, for_good=False):
        self.failure, self.at, self.for_good, self.calls = failure, at, for_good, []

    def watch(self, name, function):
        def call(*arguments, **options):
            number = len(self.calls)
            self.calls.append(name)
            if self.at is None or number < self.at or (number > self.at and not self.for_good):
                return function(*arguments, **options)
            if name.startswith("close"):  # it frees the file even when it fails
                function(*arguments, **options)
            if self.for_good and name in _THROUGH_C_LIBRARY:
                raise OSError(self.failure.errno, self.failure.strerror)  # with no Windows number
            raise self.failure

        return call

    @contextmanager
    def in_place(self):
        real_open = io.open
        opener = self.watch("io.open", lambda *a, **k: _File(real_open(*a, **k), self))
        with ExitStack() as patches:
            for name in _CALLS:
                patches.enter_context(patch.object(os, name, self.watch(name, getattr(os, name))))
            realpath = self.watch("realpath", os.path.realpath)
            patches.enter_context(patch.object(os.path, "realpath", realpath))
            patches.enter_context(patch.object(io, "open", opener))
            yield self


class _File:
    def __init__(self, file, disk):
        self.fileno, self._close = file.fileno, disk.watch("close file", file.close)
        for name in ("read", "write", "flush"):
            setattr(self, name, disk.watch(name, getattr(file, name)))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._close()
