"""Refuses a file name that an export must not be written to."""

from collections.abc import Iterable, Sequence
from pathlib import Path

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
    if path.resolve() in (source.resolve() for source in inputs):
        raise InputError(
            tr("{file} is an input, and would be overwritten. Choose another name.", file=str(path))
        )
