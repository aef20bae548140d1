"""Checks the calibration commands against measured files whose answers are known."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

# The peaks that the tap test's author picked: frequency in Hz, and -Im H in µm/N.
PEAKS = [(1074.0, 0.643), (1961.0, 0.214), (2617.0, 0.218)]


def run(program: str, *args: str | Path) -> Any:
    done = subprocess.run([program, *args, "--json"], stdout=subprocess.PIPE, check=True)
    return json.loads(done.stdout)


def near(what: str, found: float, expected: float, share: float) -> bool:
    holds = abs(found / expected - 1) <= share
    print(f"{'ok  ' if holds else 'FAIL'} {what}: {found:.4g} against {expected:g} ± {share:.1%}")
    return holds


def tap(program: str, path: Path) -> list[bool]:
    """The three most flexible modes must be the author's, so that spare ones cannot pass."""
    modes = sorted(run(program, "tap", path)["modes"][:3], key=lambda mode: mode["frequency_hz"])
    results = [near(f"{path.name} damping", modes[0]["damping_ratio"], 0.034, 0.2)]
    for mode, (hz, height) in zip(modes, PEAKS, strict=True):
        # A picked peak also holds its neighbours' flanks, so a fitted mode may be lower.
        own_height = 1 / (2 * mode["damping_ratio"] * mode["stiffness_n_um"])
        results.append(near(f"{path.name} frequency", mode["frequency_hz"], hz, 0.025))
        results.append(near(f"{path.name} height at {hz:g} Hz", own_height, height, 0.25))
    return results


def power(program: str, path: Path) -> list[bool]:
    found = run(program, "identify", "power", path)
    expected = {
        "specific_energy_j_mm3": 29.27,
        "idle_power_w": 2824,
        "specific_energy_2sigma_j_mm3": 9.28,
        "idle_power_2sigma_w": 494,
    }
    return [near(key, found[key], value, 0.002) for key, value in expected.items()]


def caliper(program: str, path: Path) -> list[bool]:
    found = run(program, "caliper", path, "--cutoff-upr", "15")
    results = [near("waviness_rms_um", found["waviness_rms_um"], 0.386, 0.005)]
    for wave, (count, height) in zip(found["waves"][:2], [(49, 0.206), (41, 0.164)], strict=True):
        results.append(near("waves per revolution", wave["per_revolution"], count, 0))
        results.append(near("their amplitude", wave["amplitude_um"], height, 0.005))
    return results


def main(program: str, measured: Path) -> int:
    results = [
        *tap(program, measured / "tap-hit.txt"),
        *tap(program, measured / "tap-frf.txt"),
        *power(program, measured / "spindle-power.csv"),
        *caliper(program, measured / "ground-pin-roundness.csv"),
    ]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
