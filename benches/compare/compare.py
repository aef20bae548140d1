"""Times `quietwheel analyze` against chat_ind.py as whole processes, and weighs both. Linux only.

Usage: compare.py QUIETWHEEL FILE, with pandas and SciPy installed.
FILE has the columns time_s, the accelerations and wheel_rpm. A copy ten times as long is made in the temporary folder.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROUNDS = 5


class Run(NamedTuple):
    wall_s: float
    cpu_s: float
    peak_mb: float
    chat_ind: float


def peak_mb(pid: int) -> float:
    """The program's own high-water mark; that of getrusage starts at the size of this script."""
    status = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next((int(line.split()[1]) / 1000 for line in status if line.startswith("VmHWM")), 0.0)


def measure(command: list[str]) -> Run:
    start, peak = time.perf_counter(), 0.0
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            peak = max(peak, peak_mb(process.pid))
            time.sleep(0.005)
        wall_s, (_, status, usage) = time.perf_counter() - start, ended
        if status != 0 or process.stdout is None:
            sys.exit(f"{command} failed")
        return Run(wall_s, usage.ru_utime + usage.ru_stime, peak, json.load(process.stdout)["chat_ind_median"])


def report(name: str, runs: list[Run]) -> float:
    wall_s, cpu_s, peak, chat_ind = (statistics.median(figures) for figures in zip(*runs, strict=True))
    print(f"{name:28} {wall_s:6.2f} s, {cpu_s:6.2f} s of CPU, {peak:6.1f} MB, ChatInd {chat_ind:.3f}")
    return float(wall_s)


def lengthen(source: Path, copy: Path, times: int) -> None:
    header, *lines = source.read_text().splitlines()
    first, last = (float(lines[row].partition(",")[0]) for row in (0, -1))
    step = (last - first) / (len(lines) - 1)
    with copy.open("w") as out:
        print(header, file=out)
        for lap in range(times):
            rows = enumerate(lines, lap * len(lines))
            out.writelines(f"{row * step:.6f},{line.partition(',')[2]}\n" for row, line in rows)


def main() -> None:
    quietwheel, file = sys.argv[1:]
    script = [sys.executable, str(Path(__file__).with_name("chat_ind.py")), file]
    # In turns, so that both meet the same load; the first round only warms the caches.
    rounds = [(measure([quietwheel, "analyze", file, "--json"]), measure(script)) for _ in range(ROUNDS + 1)][1:]
    ours = report("quietwheel analyze", [run for run, _ in rounds])
    theirs = report("pandas and SciPy", [run for _, run in rounds])
    print(f"{theirs / ours:.1f} times as fast")
    with tempfile.TemporaryDirectory() as folder:
        lengthen(Path(file), long := Path(folder) / "long.csv", 10)
        report("quietwheel, ten times longer", [measure([quietwheel, "analyze", str(long), "--json"])])


if __name__ == "__main__":
    main()
