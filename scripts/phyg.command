#!/bin/sh
# Double-click this on macOS: it finds a Python, sets phyg up once, and opens the app.
# It also runs on Linux. Arguments are passed on to "phyg app".

fail() {
  printf '%s\n' "$@"
  printf 'Press Enter to close. '
  read -r _
  exit 1
}

suits() {
  # The python3 of macOS is too old, or is a stand-in that offers to install developer tools.
  [ "$(command -v "$1")" = /usr/bin/python3 ] && [ -d /System/Library ] && return 1
  "$@" -c 'import sys; sys.exit(sys.version_info < (3, 11) or sys.maxsize < 2**32)' >/dev/null 2>&1
}

find_python() {
  for python in python3 python python3.15 python3.14 python3.13 python3.12 python3.11 \
    /Library/Frameworks/Python.framework/Versions/3*/bin/python3 \
    /opt/homebrew/bin/python3 /usr/local/bin/python3; do
    suits "$python" && return
  done
  return 1
}

case $0 in
  */*) run=${0%/*}/run.py ;;
  *) run=run.py ;;
esac
[ -f "$run" ] || fail "The rest of phyg is not beside this file." \
  "To start phyg from elsewhere, make an alias of this file, not a copy."

if find_python; then
  set -- "$python" "$run" app "$@"
elif suits uv run --no-project --python 3.13 python; then
  set -- uv run --no-project --python 3.13 python "$run" app "$@"
else
  fail "phyg needs a 64-bit Python, version 3.11 or newer, and found none on this computer." \
    "Install one from python.org, and double-click this file again."
fi
"$@" || fail
