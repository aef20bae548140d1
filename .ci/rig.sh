#!/usr/bin/env bash
# The release binary in closed loop with an independent simulated grinder.
set -euo pipefail
if [ -n "$SHARED" ]; then
    "$PYTHON" "$SHARED/rig/rig.py" score "$QUIETWHEEL"
fi
