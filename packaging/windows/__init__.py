"""The Windows delivery, built on any system with no compiler and without running anything of it.

`downloads` fetches what `pins/` names, and `pinning` rewrites those lists. `folder` puts Python,
the packages and RailCap together, less what `trimming` leaves out. `programs` makes the two .exe
files, with the icon and version from `exe_resources`. `archives` packs the folder as a zip and,
by `installer.nsi`, as a setup.exe. `shipped/` holds the files that go in as they are.
"""
