"""The project's data, by subject."""

from typing import Any


def __getattr__(name: str) -> Any:
    """Every table's row class, and every choice that a field offers, by its name."""
    if name[:1].isupper():
        from railcap_engine.model.schema import declared_classes

        if name in declared_classes():
            return declared_classes()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
