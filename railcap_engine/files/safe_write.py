"""Writes a file whole or not at all."""

import os
import tempfile
from pathlib import Path

from railcap_engine.i18n import tr
from railcap_engine.model.problems import InputError


def write_atomically(path: Path, content: bytes) -> None:
    """Replace the file with `content`. On any failure the old file stays whole."""
    try:
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".railcap-") as folder:
            draft = Path(folder, path.name)
            with draft.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as failure:
        raise InputError(
            tr(
                "{file} could not be written: {cause}. Choose another folder or name.",
                file=str(path),
                cause=failure.strerror,
            )
        ) from failure
