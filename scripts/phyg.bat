@echo off
rem Double-click this on Windows: it finds a Python, sets phyg up once, and opens the app.
rem Arguments are passed on to "phyg app".
setlocal DisableDelayedExpansion
title phyg
if not exist "%~dp0run.py" goto alone

rem Each Python is tried by running it. The Microsoft Store's stand-in for python fails that test.
set PHYG_PYTHON=
call :try py -3
call :try python
call :try python3
rem The installers of python.org and Anaconda do not put Python on the path unless they are told to.
for /d %%F in ("%LOCALAPPDATA%\Programs\Python\Python3*") do call :try "%%~F\python.exe"
for /d %%F in ("%ProgramFiles%\Python3*") do call :try "%%~F\python.exe"
for %%F in (anaconda3 miniconda3 miniforge3) do call :try "%USERPROFILE%\%%F\python.exe"
call :try uv run --no-project --python 3.13 python
if not defined PHYG_PYTHON goto no_python

call %PHYG_PYTHON% "%~dp0run.py" app %*
if errorlevel 1 goto failed
if not errorlevel 0 goto failed
exit /b 0

:try
if defined PHYG_PYTHON exit /b 0
rem With call, because pyenv's python is itself a batch file.
call %* -c "import sys; assert sys.version_info >= (3, 11) and sys.maxsize > 2**32" >nul 2>nul
if "%errorlevel%"=="0" set PHYG_PYTHON=%*
exit /b 0

:alone
echo The rest of phyg is not beside this file. If it is in a zip, extract all of the zip first.
echo To start phyg from elsewhere, make a shortcut to this file, not a copy.
goto failed

:no_python
echo phyg needs a 64-bit Python, version 3.11 or newer, and found none on this computer.
echo Install one from python.org, and double-click this file again.
echo Or use the portable folder of phyg, which needs no Python: see docs\guide\install.md.

:failed
echo.
pause
exit /b 1
