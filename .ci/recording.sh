# Recordings against Python's mcap package, a replay, and a process that is killed.
set -euo pipefail
"$PYTHON" .ci/recording.py "$QUIETWHEEL"
