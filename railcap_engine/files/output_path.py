"""Refuses a file name that an export must not be written to."""

import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from railcap_engine.files.refusals import check_name, not_read, not_written
from railcap_engine.i18n import joined, tr
from railcap_engine.model.problems import InputError


def check_output_path(path: Path, suffixes: Sequence[str], inputs: Iterable[Path]) -> None:
    """It must have one of the suffixes, and be none of the inputs."""
    if path.suffix.lower() not in suffixes:
        raise InputError(
            tr(
                "{file} cannot be written under this name. End it with one of: {suffixes}.",
                file=str(path),
                suffixes=joined(suffixes),
            )
        )
    check_name(path)
    if _resolved(path, not_written) in (_resolved(source, not_read) for source in inputs):
        raise InputError(
            tr("{file} is an input, and would be overwritten. Choose another name.", file=str(path))
        )


def _resolved(path: Path, refusal: Callable[[Path, OSError], InputError]) -> Path:
    try:
        return Path(os.path.realpath(path))
    except OSError as failure:  # on Windows it asks the disk, or the share
        raise refusal(path, failure) from failure
