"""Finds the bundled files from a checkout, a wheel and a frozen build alike."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_INSTALLED = _PACKAGE / "bundled"
_ROOT = _INSTALLED if _INSTALLED.is_dir() else _PACKAGE.parent / "resources"


def resource_path(*parts: str) -> Path:
    """The path of a file or folder under `resources/`."""
    return _ROOT.joinpath(*parts)
