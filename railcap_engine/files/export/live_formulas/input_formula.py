"""How a data sheet's cell is read. What RailCap would refuse gives an error, never a figure."""

from railcap_engine.files.export.workbook.data_sheets import Entered
from railcap_engine.model.fields.declaration import Field, Kind
from railcap_engine.model.fields.units import MINUTES_PER_DAY


def input_formula(cell: Entered, value: float, sheet: str) -> str:
    """For a cell on `sheet`. `value` stands in where the cell was exported empty or rejected."""
    at = cell.address.seen_from(sheet)
    otherwise = _number(value) if cell.rejected else "NA()"
    if cell.field.kind is Kind.CLOCK:
        colon = f'FIND(":",{at})'
        typed = f"VALUE(LEFT({at},{colon}-1))*60+VALUE(MID({at},{colon}+1,2))"
        formula = f"IF(ISNUMBER({at}),{at}*{MINUTES_PER_DAY},IFERROR({typed},{otherwise}))"
    else:
        formula = f"IF(AND({','.join(_conditions(cell.field, at))}),{at},{otherwise})"
    return f'IF({at}="",{_number(value)},{formula})' if cell.content is None else formula


def _conditions(field: Field, at: str) -> list[str]:
    about = field.about
    bounds = {">": about.above, ">=": about.at_least, "<": about.below, "<=": about.at_most}
    within = [f"{at}{sign}{_number(bound)}" for sign, bound in bounds.items() if bound is not None]
    whole = [f"N({at})=INT(N({at}))"] if field.kind is Kind.WHOLE else []
    return [f"ISNUMBER({at})", *within, *whole]


def _number(value: float) -> str:
    return repr(float(value)).upper().removesuffix(".0")
