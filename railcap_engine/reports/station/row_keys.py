"""The keys that tie a table's row and a chart's box to the row of input behind them."""

from railcap_engine.model.problems import Place


def row_key(table: str, row: int) -> str:
    return f"{table}:{row}"


def place_of(key: str) -> Place:
    table, _, row = key.partition(":")
    return Place(table, int(row))
