"""Runs tests/benchmarks and prints every figure as one Markdown table.

python packaging/launch.py benchmark [FILTER]

FILTER is as for `pytest -k`. Each benchmark has a process of its own, so that the peak memory is
its own too. Progress goes to standard error.
"""

import json
import os
import platform
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from environment import ROOT

FOLDER = ROOT / "tests" / "benchmarks"

_HEADINGS = ("Subject", "Benchmark", "Case", "Median", "Peak memory", "Target", "Other figures")


def report(folder: Path, wanted: str = "") -> int:
    """Print the table. The status is 1 if a benchmark failed or none was found."""
    listing = _pytest(str(folder), "--collect-only", "-k", wanted)
    if listing.returncode:
        print(listing.stdout, listing.stderr, file=sys.stderr)
        return 1
    tests = [line for line in listing.stdout.splitlines() if ".py::" in line]
    rows, failed = [_HEADINGS, ("---",) * len(_HEADINGS)], False
    machine: dict[str, Any] = {}
    for number, test in enumerate(tests, 1):
        print(f"[{number}/{len(tests)}] {test}", file=sys.stderr, flush=True)
        outcome, results = _measure(folder, test)
        machine = results.get("machine_info", machine)
        if outcome.returncode:
            print(outcome.stdout, outcome.stderr, file=sys.stderr)
            failed = True
        measured = [] if outcome.returncode else results.get("benchmarks", [])
        absent = ("FAILED" if outcome.returncode else "not measured", "", "", "")
        rows += [(*_names(test), *cells) for cells in [*map(_figures, measured)] or [absent]]
    processor = machine.get("cpu", {}).get("brand_raw") or platform.machine()
    print(
        f"{processor}, {os.cpu_count()} cores, {platform.system()}, "
        f"Python {platform.python_version()}. Peak memory is that of the whole process.\n"
    )
    for row in rows:
        print("| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |")
    return int(failed)


def _pytest(*words: str) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-m", "pytest", "-q", "-p", "tests.support.peak_memory", *words]
    return subprocess.run(
        command, cwd=ROOT, capture_output=True, encoding="utf-8", errors="replace"
    )


def _measure(folder: Path, test: str) -> tuple[subprocess.CompletedProcess[str], dict[str, Any]]:
    file, _, name = test.partition("::")
    with tempfile.TemporaryDirectory() as scratch:
        results = Path(scratch, "results.json")
        outcome = _pytest(f"{folder / Path(file).name}::{name}", f"--benchmark-json={results}")
        content = results.read_bytes() if results.exists() else b""
    return outcome, json.loads(content or b"{}")


def _names(test: str) -> tuple[str, str, str]:
    file, _, name = test.partition("::")
    function, _, case = name.partition("[")
    subject, title = (
        n.removeprefix("test_").replace("_", " ") for n in (Path(file).stem, function)
    )
    # pytest escapes what is not ASCII in a case's name.
    return subject, title, case.removesuffix("]").encode().decode("unicode_escape")


def _figures(benchmark: dict[str, Any]) -> tuple[str, str, str, str]:
    extra, seconds = dict(benchmark["extra_info"]), benchmark["stats"]["median"]
    return (
        f"{_number(seconds)} s" if seconds >= 1 else f"{_number(seconds * 1000)} ms",
        f"{extra.pop('peak_memory_mb'):.0f} MB",
        str(extra.pop("target", "")),
        "; ".join(f"{key.replace('_', ' ')}: {_number(value)}" for key, value in extra.items()),
    )


def _number(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return str(value)


if __name__ == "__main__":
    sys.exit(report(FOLDER, " ".join(word for word in sys.argv[1:] if word != "-k")))
