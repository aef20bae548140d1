# The readers against files that other programs wrote, and `analyze` against measured vibration.
set -euo pipefail
"$PYTHON" .ci/formats.py "$QUIETWHEEL" ${SHARED:+"$SHARED/data"}
