# Tap test, identification and caliper against other people's measurements.
set -euo pipefail
if [ -z "${SHARED:-}" ]; then
  echo "calibrate: skipped, since there are no measured files"
  exit 0
fi
"$PYTHON" .ci/calibrate.py "$QUIETWHEEL" "$SHARED/data/measured"
