#!/usr/bin/env bash
# The main job end to end, on the release binary: the twin, the rig's recording, and measured files.
set -euo pipefail
"$PYTHON" .ci/spine.py "$QUIETWHEEL" "${SHARED:-}"
