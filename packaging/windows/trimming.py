"""What the Windows delivery leaves out of Python and of the wheels, as RailCap never loads it."""

from fnmatch import fnmatchcase

UNUSED_PACKAGES = ("absl-py", "immutabledict", "pandas", "protobuf", "python-dateutil", "tzdata")
"""Only OR-Tools' other solvers need them. What is imported but not used is in shipped/stand_ins."""

QT_MODULES = ("Core", "Gui", "PrintSupport", "Svg", "SvgWidgets", "Test", "Widgets")
_QT_PLUGINS = ("qwindows", "qoffscreen", "qico", "qsvg", "qsvgicon", "qjpeg")

# The first pattern that matches a path says whether it is kept. `*` also matches `/`.
_RULES = (
    *((f"PySide6/Qt{name}.pyd", True) for name in QT_MODULES),
    *((f"PySide6/Qt6{name}.dll", True) for name in QT_MODULES),
    *((f"PySide6/plugins/*/{name}.dll", True) for name in _QT_PLUGINS),
    ("PySide6/_*.py", True),
    ("PySide6/support/*.py", True),
    ("PySide6/pyside6.abi3.dll", True),
    ("PySide6/translations/qtbase_ru.qm", True),  # Qt has no Uzbek
    ("PySide6/*", False),
    ("shiboken6/vc*.dll", False),  # the C++ runtime stands once, beside python.exe
    ("shiboken6/msvcp*.dll", False),
    ("shiboken6/concrt*.dll", False),
    ("ortools/__init__.py", True),
    ("ortools/.libs/*.dll", True),
    ("ortools/*_pb2.py", False),
    ("ortools/sat/*.py*", True),
    ("ortools/util/*.py*", True),
    ("ortools/*", False),
    ("*.dist-info/sboms/*", False),
    ("*.dist-info/RECORD", False),
    ("*.data/*", False),  # scripts
    ("*/tests/*", False),
    ("lxml/includes/*", False),
    ("lxml/isoschematron/*", False),
    ("lxml/objectify.*", False),
    ("numpy/_core/_simd.*", False),
    ("numpy/f2py/*", False),
    ("numpy/random/_examples/*", False),
    ("pyqtgraph/examples/*", False),
    ("pyqtgraph/opengl/*", False),
    ("pyqtgraph/icons/peegee/*", False),
)
_FOR_COMPILERS = (".pyi", ".pxd", ".pxi", ".pyx", ".h", ".c", ".cpp", ".lib", ".a", ".cmake")
_OF_PYTHON = ("*sqlite3.*", "*_ssl.pyd", "*libssl-*", "*_hashlib.pyd", "*libcrypto-*", "*_wmi.pyd")


def is_shipped(path_in_wheel: str) -> bool:
    if path_in_wheel.endswith(("/", *_FOR_COMPILERS)):
        return False
    return next((kept for pattern, kept in _RULES if fnmatchcase(path_in_wheel, pattern)), True)


def is_shipped_of_python(name: str) -> bool:
    """RailCap uses no database and no network, and hashlib has its own SHA-256."""
    return not any(fnmatchcase(name, pattern) for pattern in _OF_PYTHON)
