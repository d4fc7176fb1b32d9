"""Colours that read on a light screen, a dark screen and paper."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QPalette

from railcap_engine.model.problems import Severity
from railcap_engine.reports.chart import Style

# In the order of Style. Chosen to stay apart for the colour-blind.
_ON_LIGHT = ("#1f63a8", "#b85c00", "#1b7f5a", "#7d4aa8", "#7a6a00", "#c22e2e", "#70767d")
_ON_DARK = ("#6cb2f5", "#f2a654", "#58cfa0", "#c39bea", "#dccb58", "#ff7b72", "#9aa1a9")

SIGNS = {Severity.ERROR: "✖", Severity.WARNING: "▲"}


@dataclass(frozen=True)
class Theme:
    text: QColor
    background: QColor

    @classmethod
    def of(cls, palette: QPalette) -> "Theme":
        return cls(palette.text().color(), palette.base().color())

    @property
    def is_dark(self) -> bool:
        return self.background.lightness() < 128

    def colour(self, style: Style) -> QColor:
        return QColor((_ON_DARK if self.is_dark else _ON_LIGHT)[style])

    def severity(self, severity: Severity) -> QColor:
        return self.colour(Style.ALERT if severity is Severity.ERROR else Style.SECOND)

    def tint(self, colour: QColor, share: float) -> QColor:
        """The background with some of the colour mixed in. Opaque, so that it prints."""
        back = self.background
        return QColor.fromRgbF(
            back.redF() + (colour.redF() - back.redF()) * share,
            back.greenF() + (colour.greenF() - back.greenF()) * share,
            back.blueF() + (colour.blueF() - back.blueF()) * share,
        )

    @property
    def muted(self) -> QColor:
        return self.tint(self.text, 0.62)

    @property
    def rule(self) -> QColor:
        return self.tint(self.text, 0.14)


PAPER = Theme(QColor("black"), QColor("white"))
