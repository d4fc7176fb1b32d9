"""The `railcap` command. Qt is loaded only for a window or a PDF."""

import argparse
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from railcap_engine.discovery import discover
from railcap_engine.i18n import LANGUAGES, set_language, tr
from railcap_engine.version import __version__
from railcap_gui.cli.console import prepare_streams
from railcap_gui.shell.error_log import log_unexpected_error

FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130

_ARGPARSE_WORDS = {
    text.template: text
    for text in (
        tr("usage: "),
        tr("positional arguments"),
        tr("options"),
        tr("show this help message and exit"),
        tr("%(prog)s: error: %(message)s\n"),
        tr("argument %(argument_name)s: %(message)s"),
        tr("the following arguments are required: %s"),
        tr("unrecognized arguments: %s"),
        tr("expected one argument"),
        tr("invalid choice: %(value)r (choose from %(choices)s)"),
        tr("invalid %(type)s value: %(value)r"),
    )
}


def main(argv: Sequence[str] | None = None) -> int:
    prepare_streams()
    words = list(sys.argv[1:] if argv is None else argv)
    early = argparse.ArgumentParser(prog="railcap", add_help=False, allow_abbrev=False)
    early.add_argument("--lang", choices=LANGUAGES)
    chosen, rest = early.parse_known_args(words)
    set_language(chosen.lang or "en")
    if not rest or (len(rest) == 1 and _is_document(rest[0])):
        from railcap_gui.shell.application import run_window

        return run_window(rest[0] if rest else None, chosen.lang)
    return _run_command(rest)


def _is_document(word: str) -> bool:
    """A mistyped command must give an error, not a window."""
    return not word.startswith("-") and (word.startswith("example:") or bool(Path(word).suffix))


def _run_command(words: list[str]) -> int:
    from railcap_engine.model.problems import InputError

    with _argparse_translated():
        arguments = _parser().parse_args(words)
    try:
        arguments.run(arguments)
        print(end="", flush=True)
    except InputError as refusal:
        for message in refusal.messages:
            print(tr("Error: {message}", message=message), file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as failure:
        print(tr("Error: {message}", message=log_unexpected_error(failure)), file=sys.stderr)
        return FAILED
    return 0


@contextmanager
def _argparse_translated() -> Iterator[None]:
    """argparse looks its own words up in a gettext domain that has none of our languages."""
    own = vars(argparse)["_"]
    vars(argparse)["_"] = lambda message: str(_ARGPARSE_WORDS.get(message, message))
    try:
        yield
    finally:
        vars(argparse)["_"] = own


def _parser() -> argparse.ArgumentParser:
    from railcap_gui.cli.command import Command

    parser = argparse.ArgumentParser(
        prog="railcap",
        description=str(tr("With no command, or with only a file, RailCap opens its window.")),
    )
    parser.add_argument(
        "--version",
        action="version",
        version=f"RailCap {__version__}",
        help=str(tr("show the version and exit")),
    )
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in discover("railcap_gui.cli.commands", "COMMAND", Command):
        summary = str(command.summary)
        sub = subparsers.add_parser(command.name, help=summary, description=summary)
        sub.set_defaults(run=command.run)
        if command.reads_inputs:
            inputs_help = tr("a project, a workbook, a CSV table or example:NAME")
            sub.add_argument("inputs", nargs="+", metavar="INPUT", help=str(inputs_help))
        _add_common_options(sub, command.calculates)
        if command.add_arguments:
            command.add_arguments(sub)
    return parser


def _add_common_options(parser: argparse.ArgumentParser, calculates: bool) -> None:
    add = parser.add_argument
    add("--set", action="append", default=[], metavar="KEY=VALUE", help=str(tr("change a setting")))
    add("--scenario", metavar="NAME", help=str(tr("use this scenario instead of the base")))
    add("--lang", choices=LANGUAGES, help=str(tr("the language of the output")))
    if calculates:
        add("--json", action="store_true", help=str(tr("print one JSON object, unrounded")))
        add("--working", action="store_true", help=str(tr("print the working too")))
