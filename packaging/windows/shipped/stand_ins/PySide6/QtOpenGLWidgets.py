"""Stands in for Qt's OpenGL, which pyqtgraph imports and RailCap for Windows leaves out."""


class QOpenGLWidget:
    def __init__(self, *arguments: object, **options: object) -> None:
        raise ImportError("OpenGL is not part of RailCap for Windows")
