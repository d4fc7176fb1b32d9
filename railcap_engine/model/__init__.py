"""The project's data, by subject.

`project` joins the groups, each in its subject's module; `fields` is how they declare their fields.
`schema` finds a table or setting by its key, `edits` changes them, `reading` records which of them
a calculation reads, and `problems` says what is wrong and where.
"""

from typing import Any


def __getattr__(name: str) -> Any:
    """Every table's row class, and every choice that a field offers, by its name."""
    if name[:1].isupper():
        from railcap_engine.model.schema import declared_classes

        if name in declared_classes():
            return declared_classes()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
