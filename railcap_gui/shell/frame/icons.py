"""The line icons in `resources/icons`, drawn in whatever colour the palette gives."""

from functools import cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from railcap_engine.resources import resource_path

SIZE = 20


def icon(name: str, colour: QColor) -> QIcon:
    """Sharp on each screen. Empty if there is no such drawing."""
    result = QIcon()
    if resource_path("icons", f"{name}.svg").is_file():
        for ratio in {screen.devicePixelRatio() for screen in QGuiApplication.screens()}:
            result.addPixmap(pixmap(name, colour.name(), ratio))
    return result


@cache
def pixmap(name: str, colour: str, ratio: float) -> QPixmap:
    """`ratio` is the screen's pixels to one of the layout's."""
    drawing = resource_path("icons", f"{name}.svg").read_bytes()
    side = round(SIZE * ratio)
    picture = QPixmap(side, side)
    picture.fill(Qt.GlobalColor.transparent)
    renderer = QSvgRenderer(drawing.replace(b"currentColor", colour.encode()))
    with QPainter(picture) as painter:
        renderer.render(painter, QRectF(0, 0, side, side))
    picture.setDevicePixelRatio(ratio)
    return picture
