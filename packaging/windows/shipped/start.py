"""What railcap.exe and railcap-window.exe run."""

import ctypes
import sys

from railcap_gui.cli import main

if sys.platform == "win32":  # or the taskbar would show the window under Python's icon
    ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID("RailCap.RailCap")
sys.exit(main())
