"""The median ChatInd of a CSV file, as an engineer would get it from pandas and SciPy.

Usage: chat_ind.py FILE, whose columns are time_s, the accelerations and wheel_rpm.
"""

import json
import sys

import numpy as np
import pandas as pd  # type: ignore[import-untyped,unused-ignore]
from scipy import fft  # type: ignore[import-untyped,unused-ignore]

WINDOW_S = 4.0
HOP_S = 0.5


def main() -> None:
    table = pd.read_csv(sys.argv[1])
    time_s = table.pop("time_s").to_numpy()
    rpm = table.pop("wheel_rpm").to_numpy()
    signals = np.ascontiguousarray(table.to_numpy().T)
    rate_hz = (len(time_s) - 1) / (time_s[-1] - time_s[0])
    size, hop = round(WINDOW_S * rate_hz), round(HOP_S * rate_hz)
    window = np.hanning(size)
    frequencies = fft.rfftfreq(size, 1 / rate_hz)

    values = []
    for start in range(0, len(time_s) - size + 1, hop):
        rotation_hz = rpm[start : start + size].mean() / 60
        low, high = np.searchsorted(frequencies, [1.5 * rotation_hz, min(40 * rotation_hz, 0.45 * rate_hz)])
        hz = frequencies[low:high]
        displacement = np.abs(fft.rfft(signals[:, start : start + size] * window)[:, low:high]) / hz**2
        harmonic_hz = np.round(hz / rotation_hz) * rotation_hz
        synchronous = np.abs(hz - harmonic_hz) <= np.minimum(0.5 + 0.006 * harmonic_hz, rotation_hz / 4)
        values.append(np.mean(displacement[:, synchronous].sum(axis=1) / displacement.sum(axis=1)))
    print(json.dumps({"chat_ind_median": float(np.median(values))}))


if __name__ == "__main__":
    main()
