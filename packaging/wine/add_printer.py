"""Run under Wine: adds a default PostScript printer with margins, which prints to a file.

python add_printer.py NAME FILE PAPER...
"""

import ctypes
import sys
import tempfile
from pathlib import Path

MARGIN_PT = 14  # 4.9 mm
_PAPERS_PT = {"A4": (595, 842), "A3": (842, 1191)}
_COPY_FROM_DIRECTORY = 0x18


def _description(papers: list[str]) -> str:
    """In Adobe's PPD format. The first paper is the default."""
    lines = ['*PPD-Adobe: "4.3"', '*NickName: "Test printer"', '*LanguageLevel: "2"']
    lines += ["*ColorDevice: True", "*DefaultResolution: 600dpi", "*LandscapeOrientation: Plus90"]
    lines += ["*TTRasterizer: Type42", f"*DefaultPageSize: {papers[0]}"]
    for paper in papers:
        width, height = _PAPERS_PT[paper]
        reach = f"{MARGIN_PT} {MARGIN_PT} {width - MARGIN_PT} {height - MARGIN_PT}"
        lines += [
            f'*PageSize {paper}/{paper}: "<</PageSize[{width} {height}]>>setpagedevice"',
            f'*ImageableArea {paper}/{paper}: "{reach}"',
            f'*PaperDimension {paper}/{paper}: "{width} {height}"',
        ]
    lines += ["*DefaultFont: Courier", '*Font Courier: Standard "(002.004S)" Standard ROM', ""]
    return "\n".join(lines)


def _structure(*fields: str | int | None) -> ctypes.Array[ctypes.c_wchar_p]:
    """Every field that is set here is a pointer, or a number that stands in a pointer's room."""
    return (ctypes.c_wchar_p * 24)(*map(ctypes.c_wchar_p, fields))


def add_printer(name: str, file: str, papers: list[str]) -> None:
    if sys.platform != "win32":
        raise SystemExit(__doc__)
    spooler = ctypes.WinDLL("winspool.drv", use_last_error=True)
    description = Path(tempfile.gettempdir(), f"{name}.ppd")
    description.write_text(_description(papers), encoding="ascii")
    driver = _structure(3, name, None, "wineps.drv", str(description), "wineps.drv")
    printer = _structure(None, name, "", file, name, "", "", None, "", "WinPrint", "RAW", "")
    if not (
        spooler.AddPrinterDriverExW(None, 3, driver, _COPY_FROM_DIRECTORY)
        and spooler.AddPrinterW(None, 2, printer)
        and spooler.SetDefaultPrinterW(name)
    ):
        raise ctypes.WinError(ctypes.get_last_error())


if __name__ == "__main__":
    add_printer(sys.argv[1], sys.argv[2], sys.argv[3:])
