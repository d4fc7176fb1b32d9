"""Sets notation in type for a QPainter: real text and lines, so that it is sharp on any device."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen

from railcap_engine.reports.typesetting.notation import (
    BREAKS,
    EQUALS,
    SEMICOLON,
    TIMES,
    Bracketed,
    Fraction,
    Notation,
    Phrase,
    Power,
    Root,
    Sign,
    Summation,
    Symbol,
    Word,
    cut_before,
    is_italic,
)

# Lengths are shares of the type's size.
_ASCENT, _DESCENT = 0.86, 0.24
_AXIS = 0.32  # the height of a minus, and of a fraction's bar
_SCRIPT_SIZE, _SUM_SIZE = 0.74, 1.35
_SUBSCRIPT_DROP = 0.24
_SIGN_SPACE, _TIMES_SPACE, _FRACTION_GAP = 0.27, 0.1, 0.14
_BRACKET_WIDTH, _ROOT_WIDTH = 0.42, 0.7
_LINE_GAP, _STROKE = 0.4, 0.065
_SMALLEST_SCRIPT_PX = 8


@dataclass
class SetFormula:
    """Texts and strokes about an origin at the left end of the baseline."""

    width: float = 0
    ascent: float = 0
    descent: float = 0
    texts: list[tuple[float, float, str, QFont]] = field(default_factory=list)
    strokes: list[tuple[QPainterPath, float]] = field(default_factory=list)

    @property
    def height(self) -> float:
        return self.ascent + self.descent

    def put(self, other: "SetFormula", x: float, y: float = 0) -> "SetFormula":
        self.texts += [(left + x, base + y, text, font) for left, base, text, font in other.texts]
        self.strokes += [(path.translated(x, y), weight) for path, weight in other.strokes]
        self.width = max(self.width, x + other.width)
        self.ascent = max(self.ascent, other.ascent - y)
        self.descent = max(self.descent, other.descent + y)
        return self

    def paint(self, painter: QPainter, left: float, top: float, colour: QColor) -> None:
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(left, top + self.ascent)
        painter.setPen(colour)
        for x, y, text, font in self.texts:
            painter.setFont(font)
            painter.drawText(QPointF(x, y), text)
        for path, weight in self.strokes:
            painter.strokePath(path, QPen(colour, weight, c=Qt.PenCapStyle.FlatCap))
        painter.restore()


class Typesetter:
    """For a font sized in pixels."""

    def __init__(self, font: QFont) -> None:
        self._font, self._size = font, font.pixelSize()
        self._sloped = QFont(font)
        self._sloped.setItalic(True)
        self._metrics = {False: QFontMetricsF(font), True: QFontMetricsF(self._sloped)}
        self._resized: dict[float, Typesetter] = {}
        self._unbroken: dict[Notation, SetFormula] = {}

    def set(self, notation: Notation, width: float = math.inf) -> SetFormula:
        """What is wider than `width` is broken at a sign, which the next line repeats."""
        if notation not in self._unbroken:
            self._unbroken[notation] = self._set(notation, math.inf)
        whole = self._unbroken[notation]
        return whole if whole.width <= width else self._set(notation, width)

    def _set(self, notation: Notation, width: float) -> SetFormula:
        size = self._size
        match notation:
            case Word(text):
                return self._text(text)
            case Symbol():
                return self._symbol(notation)
            case Sign(text):
                space = size * (_TIMES_SPACE if notation == TIMES else _SIGN_SPACE)
                sign = SetFormula().put(self._text(text), 0 if notation == SEMICOLON else space)
                sign.width += space
                return sign
            case Phrase(parts):
                return self._lines(parts, width)
            case Fraction(numerator, denominator):
                room = width - 2 * _FRACTION_GAP * size
                return self._fraction(self.set(numerator, room), self.set(denominator, room))
            case Power(base, exponent):
                raised = self._scaled(_SCRIPT_SIZE).set(exponent)
                body = _in_a_row([self.set(base, width - raised.width)])
                return body.put(raised, body.width, 0.48 * size - body.ascent)
            case Root(radicand):
                return self._root(self.set(radicand, width - _ROOT_WIDTH * size))
            case Bracketed(inner, brackets):
                return self._bracketed(self.set(inner, width - 2 * _BRACKET_WIDTH * size), brackets)
            case Summation(term):
                sign = SetFormula().put(self._scaled(_SUM_SIZE).set(Word("Σ")), 0, 0.15 * size)
                indent = sign.width + _TIMES_SPACE * size
                return sign.put(self.set(term, width - indent), indent)

    def _scaled(self, share: float) -> "Typesetter":
        if share not in self._resized:
            font = QFont(self._font)
            font.setPixelSize(max(round(self._size * share), _SMALLEST_SCRIPT_PX))
            self._resized[share] = Typesetter(font)
        return self._resized[share]

    def _text(self, text: str, sloped: bool = False) -> SetFormula:
        width = self._metrics[sloped].horizontalAdvance(text)
        texts = [(0.0, 0.0, text, self._sloped if sloped else self._font)]
        return SetFormula(width, _ASCENT * self._size, _DESCENT * self._size, texts)

    def _symbol(self, symbol: Symbol) -> SetFormula:
        runs = groupby(symbol.letters, is_italic)
        letters = _in_a_row([self._text("".join(run), sloped) for sloped, run in runs])
        if symbol.subscript:
            lowered = self._scaled(_SCRIPT_SIZE).set(Word(symbol.subscript))
            letters.put(lowered, letters.width, _SUBSCRIPT_DROP * self._size)
        letters.width += _STROKE * self._size  # a sloping letter overhangs
        return letters

    def _fraction(self, top: SetFormula, bottom: SetFormula) -> SetFormula:
        gap, bar_y = _FRACTION_GAP * self._size, -_AXIS * self._size
        width = max(top.width, bottom.width) + 2 * gap
        fraction = SetFormula(
            width, strokes=[self._stroke((gap / 2, bar_y), (width - gap / 2, bar_y))]
        )
        fraction.put(top, (width - top.width) / 2, bar_y - gap - top.descent)
        return fraction.put(bottom, (width - bottom.width) / 2, bar_y + gap + bottom.ascent)

    def _root(self, inner: SetFormula) -> SetFormula:
        hook, top = _ROOT_WIDTH * self._size, -inner.ascent - _FRACTION_GAP * self._size
        knee = inner.descent - 0.5 * self._size
        points = [(0, knee + 1), (0.2 * hook, knee), (0.5 * hook, inner.descent), (0.9 * hook, top)]
        sign = self._stroke(*points, (hook + inner.width, top))
        return SetFormula(ascent=1 - top, strokes=[sign]).put(inner, hook)

    def _bracketed(self, inner: SetFormula, brackets: str) -> SetFormula:
        if brackets == "()" and inner.height < 1.6 * self._size:
            return _in_a_row([self._text("("), inner, self._text(")")])
        side = _BRACKET_WIDTH * self._size
        whole = SetFormula(inner.width + 2 * side).put(inner, side)
        top, bottom = -inner.ascent, inner.descent
        for edge, inward in ((0, side), (whole.width, -side)):
            back, tip = edge + 0.35 * inward, edge + 0.95 * inward
            if brackets == "()":
                path, weight = self._stroke((tip, top))
                path.quadTo(edge - 0.4 * inward, (top + bottom) / 2, tip, bottom)
                whole.strokes.append((path, weight))
                continue
            points = [(back, top), (back, bottom)]
            points = [(tip, top), *points] if brackets == "⌈⌉" else points
            points = [*points, (tip, bottom)] if brackets == "⌊⌋" else points
            whole.strokes.append(self._stroke(*points))
        return whole

    def _stroke(self, *points: tuple[float, float]) -> tuple[QPainterPath, float]:
        path = QPainterPath(QPointF(*points[0]))
        for point in points[1:]:
            path.lineTo(*point)
        return path, _STROKE * self._size

    def _lines(self, parts: Sequence[Notation], width: float) -> SetFormula:
        if width == math.inf:
            return _in_a_row([self.set(part) for part in parts])
        room = width - self.set(EQUALS).width  # for the sign that ends a line
        lines = [SetFormula()]
        for at, (sign, stretch, opens_line) in enumerate(self._stretches(parts, room)):
            line = lines[-1]
            opens_line &= at > 1  # a symbol is not left alone on its line
            if sign and line.width and (opens_line or line.width + stretch.width > room):
                line.put(self.set(sign), line.width)
                lines.append(line := SetFormula())
                if sign == SEMICOLON:
                    stretch.texts.pop(0)  # not repeated
                    line.width = -self.set(sign).width
            line.put(stretch, line.width)
        block = lines[0]
        for line in lines[1:]:
            block.put(line, 0, block.descent + _LINE_GAP * self._size + line.ascent)
        return block

    def _stretches(
        self, parts: Sequence[Notation], room: float, level: int = 0
    ) -> Iterator[tuple[Sign | None, SetFormula, bool]]:
        """Runs that each fit a line, with the sign that opens each and whether it must open one."""
        for run in cut_before(parts, BREAKS[level]):
            sign = run[0] if isinstance(run[0], Sign) else None
            stretch = _in_a_row([self.set(part) for part in run])
            if stretch.width <= room:
                yield sign, stretch, False
            elif level + 1 < len(BREAKS):
                inner = self._stretches(run, room, level + 1)
                yield from ((s, one, forced or not at) for at, (s, one, forced) in enumerate(inner))
            else:
                squeezed = SetFormula()
                for part in run:
                    squeezed.put(self.set(part, room - squeezed.width), squeezed.width)
                yield sign, squeezed, True


def _in_a_row(parts: Sequence[SetFormula]) -> SetFormula:
    row = SetFormula()
    for part in parts:
        row.put(part, row.width)
    return row
