"""A throwaway Windows 10 under Wine."""

import math
import os
import select
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from system_libraries import install_debian_packages
from wine.stand_ins import OVERRIDES, write_stand_ins

HUNG_AFTER_S = 600
"""Only ends a program that would otherwise never end."""

_TOOLS = {
    "wine": ["wine", "wine64"],
    "x86_64-w64-mingw32-ld": ["binutils-mingw-w64-x86-64"],
    "Xvfb": ["xvfb"],
}
# No offer to download .NET or a browser, and no entries in this machine's own menus.
_NOTHING_EXTRA = "mscoree,mshtml,winemenubuilder.exe="
# The C++ runtime that we ship, and not Wine's.
_OUR_RUNTIME = "msvcp140,msvcp140_1,msvcp140_2,vcruntime140,vcruntime140_1=n"


@dataclass(frozen=True)
class Wine:
    prefix: Path
    display: str

    @property
    def drive_c(self) -> Path:
        return self.prefix / "drive_c"

    def windows_path(self, path: Path) -> str:
        if path.is_relative_to(self.drive_c):
            return "C:\\" + "\\".join(path.relative_to(self.drive_c).parts)
        return "Z:\\" + "\\".join(path.parts[1:])

    def variables(self, **more: str) -> dict[str, str]:
        """None of this machine's own, which could hide a fault or cause one."""
        return {
            "PATH": os.environ["PATH"],
            "HOME": str(self.prefix),
            "LC_ALL": "C.UTF-8",
            "DISPLAY": self.display,
            "WINEPREFIX": str(self.prefix),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": f"{_NOTHING_EXTRA};{_OUR_RUNTIME};{OVERRIDES}",
            **more,
        }

    def start(self, *words: str | Path, cwd: Path, **variables: str) -> subprocess.Popen[bytes]:
        """With pipes for its streams: under Wine, Python cannot start with a file for one."""
        command = ["wine", *(self.windows_path(w) if isinstance(w, Path) else w for w in words)]
        pipe, given = subprocess.PIPE, self.variables(**variables)
        return subprocess.Popen(command, cwd=cwd, env=given, stdin=pipe, stdout=pipe, stderr=pipe)

    def run(
        self, *words: str | Path, cwd: Path | None = None, **variables: str
    ) -> subprocess.CompletedProcess[bytes]:
        with self.start(*words, cwd=cwd or self.drive_c, **variables) as program:
            parts = list(output_of(program, HUNG_AFTER_S))
        out, err = (
            b"".join(p for s, p in parts if s is own) for own in (program.stdout, program.stderr)
        )
        return subprocess.CompletedProcess(words, program.returncode, out, err)

    def manage(self, *command: str, check: bool = True) -> None:
        """Wine's own commands. What they leave running must hold no pipe of ours open."""
        variables, none = self.variables(WINEDLLOVERRIDES=_NOTHING_EXTRA), subprocess.DEVNULL
        subprocess.run(
            command,
            env=variables,
            stdin=none,
            stdout=none,
            stderr=none,
            check=check,
            timeout=HUNG_AFTER_S,
        )

    def boot(self) -> None:
        self.prefix.mkdir()
        self.manage("wine", "winecfg", "-v", "win10")
        self.manage("wineserver", "--wait")
        for folder in list(self.drive_c.glob("users/*/*")):
            if folder.is_symlink():  # the desktop and the documents, which Wine links to home
                folder.unlink()
                folder.mkdir()
        write_stand_ins(self.drive_c / "windows" / "system32")
        self.manage("wineserver", "--persistent")
        self.manage("wine", "wineboot")

    def shut_down(self) -> None:
        """Ends every program of this prefix, and no other."""
        self.manage("wineserver", "--kill", check=False)
        self.manage("wineserver", "--wait", check=False)


def output_of(
    program: subprocess.Popen[bytes], limit_s: float = math.inf
) -> Iterator[tuple[IO[bytes], bytes]]:
    """Each piece with its stream, until the program ends.

    Not until the pipes close: Wine's desktop may have inherited them, and outlives the program.
    """
    deadline = time.monotonic() + limit_s
    streams = [stream for stream in (program.stdout, program.stderr) if stream]
    try:
        while time.monotonic() < deadline:
            has_ended = program.poll() is not None
            ready = select.select(streams, [], [], 0 if has_ended else 0.1)[0]
            if has_ended and not ready:
                return
            for stream in ready:
                if piece := os.read(stream.fileno(), 1 << 16):
                    yield stream, piece
                else:
                    streams.remove(stream)
        raise subprocess.TimeoutExpired(program.args, limit_s)
    finally:
        program.kill()


@contextmanager
def x_server() -> Iterator[str]:
    """The name of a new display, once it is ready."""
    reader, writer = os.pipe()
    command = ["Xvfb", "-displayfd", str(writer), "-noreset", "-screen", "0", "1600x900x24"]
    with subprocess.Popen(command, pass_fds=[writer]) as server, os.fdopen(reader) as pipe:
        os.close(writer)
        try:
            yield f":{pipe.readline().strip()}"
        finally:
            server.terminate()


@contextmanager
def fresh_windows() -> Iterator[Wine]:
    if sys.platform != "linux":
        raise SystemExit("Wine runs on Linux. On Windows: python packaging/launch.py test")
    missing = [name for tool, names in _TOOLS.items() if not shutil.which(tool) for name in names]
    if missing and not install_debian_packages(missing):
        raise SystemExit(f"Install these first: {' '.join(missing)}")
    with tempfile.TemporaryDirectory(prefix="railcap-wine-") as scratch, x_server() as display:
        wine = Wine(Path(scratch, "prefix"), display)
        try:
            wine.boot()
            yield wine
        finally:
            wine.shut_down()
