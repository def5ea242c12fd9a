#!/bin/sh
# Runs its arguments with $PYTHON, or else with the first Python on the path that is new enough.
for python in ${PYTHON:-python3 python3.11 python3.12 python3.13 python3.14 python}; do
    if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
        exec "$python" "$@"
    fi
done
found=$("${PYTHON:-python3}" --version 2>/dev/null) || found="not installed"
echo "Cutwise needs Python 3.11 or later, and ${PYTHON:-python3} is $found." >&2
echo "Install one, or name it: make PYTHON=/path/to/python3.11" >&2
exit 1
