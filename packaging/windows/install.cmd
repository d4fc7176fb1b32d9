@echo off
rem Installs RailCap for this user, with no internet and no administrator. See README.txt.
setlocal
pushd "%~dp0"
call :find
if not defined PYTHON (
    for %%I in (python-3*-amd64.exe) do (
        start "" /wait "%%~fI" /passive InstallAllUsers=0 Include_launcher=0 Include_test=0
    )
    call :find
)
if defined PYTHON (%PYTHON% install.py) else (start "" notepad "%~dp0README.txt")
popd
pause
exit /b

rem Sets PYTHON to a command that starts a Python which the kit has wheels for.
:find
set "PYTHON="
for /d %%D in ("%LOCALAPPDATA%\Programs\Python\Python3*") do (
    "%%D\python.exe" install.py --check >nul 2>&1 && set PYTHON="%%D\python.exe"
)
py -3 install.py --check >nul 2>&1 && set "PYTHON=py -3"
python install.py --check >nul 2>&1 && set "PYTHON=python"
exit /b
