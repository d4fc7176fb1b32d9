"""The `-o FILE` of the commands that write one."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from railcap_engine.files.output_path import check_output_path
from railcap_engine.files.project_file import SUFFIX
from railcap_engine.i18n import joined, tr


def add_output_option(parser: argparse.ArgumentParser, suffixes: Sequence[str]) -> None:
    text = tr("the file to write: {kinds}", kinds=joined(suffixes))
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FILE", help=str(text))
    parser.set_defaults(output_suffixes=suffixes)


def output_path(arguments: argparse.Namespace) -> Path:
    """The file to write, once it is of a known kind and writing it would destroy no input."""
    path: Path = arguments.output
    inputs = map(Path, getattr(arguments, "inputs", ()))
    # A project file may be replaced: it holds no more than is written back.
    workbooks = [source for source in inputs if source.suffix.lower() != SUFFIX]
    check_output_path(path, arguments.output_suffixes, workbooks)
    return path
