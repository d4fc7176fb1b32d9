"""Stands in for pandas in RailCap for Windows, which leaves that library out.

OR-Tools imports it to name these types in methods that RailCap never calls.
"""


class _LeftOut:
    def __init__(self, *arguments: object, **options: object) -> None:
        raise ImportError("pandas is not part of RailCap for Windows")


class DataFrame(_LeftOut): ...


class Index(_LeftOut): ...


class Series(_LeftOut): ...
