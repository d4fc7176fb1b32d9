"""Which cell holds each figure, and the formula that it gets there."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass

from railcap_engine.files.export.live_formulas.excel_formula import over_cells, spreadsheet_formula
from railcap_engine.files.export.live_formulas.input_formula import input_formula
from railcap_engine.files.export.workbook.book import Address, CellFormat, Worksheet
from railcap_engine.files.export.workbook.data_sheets import Entered
from railcap_engine.model.fields.declaration import Kind
from railcap_engine.model.problems import Place
from railcap_engine.working import DERIVED, ENTERED, Figure

_SHOWN_DECIMALS = 4


def figure_format(value: float, decimals: int | None = None) -> CellFormat:
    if decimals is None:
        return {} if round(value, _SHOWN_DECIMALS) == value else {"num_format": "0.0###"}
    return {"num_format": f"0.{'0' * decimals}".rstrip(".")}


def sources_of(figure: Figure) -> Iterable[Figure]:
    """The figures that its live formula reads."""
    return figure.rivals or (figure.inputs.values() if figure.formula else ())


def with_sources(figures: Iterable[Figure], seen: set[Figure]) -> Iterator[Figure]:
    """Each figure that is not yet `seen`, after all that its live formula rests on."""
    stack: list[tuple[Figure | None, Iterator[Figure]]] = [(None, iter(figures))]
    while stack:
        figure = next(stack[-1][1], None)
        if figure is None:
            if finished := stack.pop()[0]:
                yield finished
        elif figure not in seen:
            seen.add(figure)
            stack.append((figure, iter(sources_of(figure))))


@dataclass(frozen=True)
class Shown:
    """A cell that shows a figure."""

    sheet: Worksheet
    address: Address
    figure: Figure
    cell_format: CellFormat


class FigureCells:
    """A figure is calculated once, in the first cell that shows it; other cells refer to that.

    An input is edited on its data sheet alone. The first cell that shows it checks it.
    """

    def __init__(self) -> None:
        self.entered: Mapping[Place, Entered] = {}
        """The cells of the data sheets."""
        self.shown: list[Shown] = []
        self.frozen: set[Address] = set()
        """Once written, the cells that cannot follow a change: those that rest on no input cell,
        or on a calculation that has no formula."""
        self._homes: dict[Hashable, Address] = {}
        self._placed = 0

    def show(
        self, sheet: Worksheet, row: int, column: int, figure: Figure, cell_format: CellFormat
    ) -> Address:
        """Reserve a cell. It is written once every figure has one."""
        self.shown.append(Shown(sheet, sheet.at(row, column), figure, cell_format))
        return self.shown[-1].address

    def input_of(self, figure: Figure) -> Entered | None:
        """The cell where this figure is entered; an empty one if the figure is its default."""
        if figure.formula or figure.rivals or figure.place is None:
            return None
        cell = self.entered.get(figure.place)
        if cell is None or cell.field.kind not in (Kind.NUMBER, Kind.WHOLE, Kind.CLOCK):
            return None
        # One that says it was entered in an empty cell comes from some variant of the project.
        stands_in = cell.value is None and figure.source != ENTERED
        return cell if stands_in or cell.value == figure.value else None

    def home(self, figure: Figure) -> Address | None:
        """The cell that formulas read the figure from; None while it needs one."""
        for shown in self.shown[self._placed :]:
            self._homes.setdefault(self._identity(shown.figure), shown.address)
        self._placed = len(self.shown)
        return self._homes.get(self._identity(figure))

    def cell_of(self, figure: Figure) -> Address:
        home = self.home(figure)
        if home is None:
            raise LookupError(f"{figure.name} has no cell")
        return home

    def followed_places(self, figures: Iterable[Figure]) -> set[Place]:
        """The inputs that the formulas of these figures read."""
        steps = with_sources(figures, set())
        sources = {source for step in steps for source in sources_of(step)}
        return {source.place for source in sources if source.place and self.input_of(source)}

    def write(self, chosen: Iterable[Figure]) -> None:
        """Write the reserved cells. The `chosen` figures may be others after any change."""
        figures = with_sources((shown.figure for shown in self.shown), set())
        formulas: dict[Figure, str | None] = {}
        lagging = set(chosen)
        linked: set[Figure] = set()
        for figure in figures:
            formulas[figure] = formula = self._formula(figure, self.cell_of(figure).sheet)
            sources, cell = sources_of(figure), self.input_of(figure)
            if cell or not linked.isdisjoint(sources):
                linked.add(figure)
            if cell:
                lags = cell.value is None and _is_worked_out(figure)
            else:
                lags = not lagging.isdisjoint(sources) or not (formula or _is_constant(figure))
            if lags:
                lagging.add(figure)
        for shown in self.shown:
            figure, at = shown.figure, shown.address
            home, cell_format = self.cell_of(figure), figure_format(figure.value, figure.decimals)
            cell_format = {**cell_format, **shown.cell_format}
            if formula := formulas[figure] if at == home else home.seen_from(at.sheet):
                shown.sheet.write_formula(
                    at.row, at.column, formula, float(figure.value), cell_format
                )
            else:
                shown.sheet.write(at.row, at.column, float(figure.value), cell_format)
            if figure in lagging or figure not in linked:
                self.frozen.add(at)

    def _identity(self, figure: Figure) -> Hashable:
        # Each calculation makes figures of its own from the same input.
        return (figure.place, figure.value) if self.input_of(figure) else figure

    def _formula(self, figure: Figure, sheet: str) -> str | None:
        if figure.rivals:
            return over_cells("MIN", [self.cell_of(rival) for rival in figure.rivals], sheet)
        if figure.formula:
            cells = {name: self.cell_of(source) for name, source in figure.inputs.items()}
            return spreadsheet_formula(figure.formula, cells, sheet)
        cell = self.input_of(figure)
        return input_formula(cell, figure.value, sheet) if cell else None


def _is_constant(figure: Figure) -> bool:
    """A coefficient or a count, with none of the signs of a value calculated elsewhere."""
    return not (_is_worked_out(figure) or figure.note or figure.place) and figure.decimals is None


def _is_worked_out(figure: Figure) -> bool:
    return bool(figure.inputs) or figure.source == DERIVED
