import random

import openpyxl
import pytest

from railcap_engine.expressions import FORMULA_FUNCTIONS
from railcap_engine.files.export.live_formulas.excel_formula import over_cells, spreadsheet_formula
from railcap_engine.files.export.workbook.book import Address, Book
from tests.support.office import recalculated

CELLS = {name: Address("S", row, 0) for row, name in enumerate("abc")}


@pytest.mark.parametrize(
    ("python", "spreadsheet"),
    [
        ("(1440 - a) * b / c", "(1440-A1)*A2/A3"),
        ("a - (b - c)", "A1-(A2-A3)"),
        ("-a**2", "-(A1^2)"),
        ("a**b**c", "A1^(A2^A3)"),
        ("max(0, floor(a - b))", "MAX(0,INT(A1-A2+1E-09))"),
        ("a if b > c else 0", "IF(A2>A3,A1,0)"),
        ("a + b + c + a + b", "SUM(A1,A1:A2,A2:A3)"),
        ("round(a)", None),
    ],
)
def test_a_formula_is_spelled_as_a_spreadsheet_reads_it(python, spreadsheet):
    assert spreadsheet_formula(python, CELLS, "S") == spreadsheet


def test_a_sheets_name_is_quoted_and_a_run_of_cells_is_a_range():
    assert over_cells("MIN", list(CELLS.values()), "Other") == "MIN('S'!$A$1:$A$3)"
    assert Address("O'zbek", 0, 1).seen_from("S") == "'O''zbek'!$B$1"


def test_a_formula_past_excels_limits_is_not_written():
    cells = {f"n{row}": Address("S", 2 * row, 0) for row in range(3000)}
    assert spreadsheet_formula(" + ".join(cells), cells, "S") is None
    assert spreadsheet_formula(" * ".join(cells), cells, "S") is None


def _random_formula(chance, depth):
    if depth == 0:
        return chance.choice(["a", "b", "c", "2", "0.5"])
    left, right = (_random_formula(chance, chance.randrange(depth)) for _ in range(2))
    shapes = ("{} + {}", "{} - {}", "{} * {}", "{} / (1 + abs({}))", "({} - {})", "-({})**2 * {}")
    calls = ("min({}, {})", "max({}, {})", "floor({}) * {}", "{1} - ceil({0})", "sqrt(abs({}))")
    return chance.choice([*shapes, *calls]).format(left, right)


def test_libreoffice_and_python_agree_on_random_formulas(tmp_path):
    chance, values = random.Random(8), {"a": 17 - 1e-12, "b": -3.25, "c": 4 + 1e-12}
    formulas = ["floor(a)", "ceil(c)", "floor(b)", "ceil(b)", "a + b + c + a + b", "2**-1"]
    formulas += [_random_formula(chance, 4) for _ in range(300)]
    book = Book("")
    sheet = book.add_sheet("S")
    for name, value in values.items():
        sheet.write(CELLS[name].row, 0, value, {})
    for row, formula in enumerate(formulas):
        sheet.write_formula(row, 1, spreadsheet_formula(formula, CELLS, "S"), 0, {})
    path = tmp_path / "formulas.xlsx"
    path.write_bytes(book.content())
    [sheets] = recalculated([openpyxl.load_workbook(path)], tmp_path)
    found = [row[1].value for row in sheets["S"]]
    assert found[:4] == [17, 4, -4, -3]
    expected = [eval(formula, dict(FORMULA_FUNCTIONS), values) for formula in formulas]
    assert found == pytest.approx(expected, rel=1e-9, abs=1e-5)
