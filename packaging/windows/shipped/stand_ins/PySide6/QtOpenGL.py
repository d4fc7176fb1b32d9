"""Stands in for Qt's OpenGL, which pyqtgraph imports and RailCap for Windows leaves out."""
