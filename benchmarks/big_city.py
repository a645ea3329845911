"""Time and peak memory of `fare-alliance run` on made-up files of a big city's size.

    python -m benchmarks.big_city FOLDER

At the default size: 5 million stop times, 10,000 bus stops, 15 million block flows and about
170,000 passenger types. The files are kept in FOLDER for the next time; the results are not.
"""

import argparse
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd

from benchmarks.big_city_files import write_city

TARGET_SECONDS, TARGET_GB = 300, 4


def measure(scenario: Path, out: Path) -> tuple[float, float, float]:
    """Seconds on the clock, seconds of CPU, and peak resident GB of one run."""
    command = Path(sys.executable).with_name("fare-alliance")
    started = time.perf_counter()
    process = subprocess.Popen([command, "run", scenario, "--out", out])
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"The run failed with status {process.returncode}.")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return seconds, usage.ru_utime + usage.ru_stime, peak_bytes / 1e9


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--size", type=int, default=10, help="towns along a side, from 3 up")
    arguments = parser.parse_args()
    folder = arguments.folder / f"size-{arguments.size}"
    scenario = folder / "scenario.toml"
    if not scenario.exists():
        print(f"Writing the city's files to {folder}", file=sys.stderr)
        # In a process of its own, since a child's peak memory starts from its parent's.
        with multiprocessing.Pool(1) as pool:
            pool.apply(write_city, (folder, arguments.size))
    with tempfile.TemporaryDirectory(dir=folder) as out:
        seconds, cpu_seconds, peak_gb = measure(scenario, Path(out))
        summary = pd.read_parquet(Path(out, "demand_summary.parquet")).iloc[0]
        gaps = pd.read_parquet(Path(out, "outcomes.parquet"))["gap"].dropna()
    print(f"{summary['types']:,} passenger types, {summary['routes']:,} routes")
    print(f"Largest gap of {len(gaps)} regimes: {gaps.max():.2g} dollars per traveler")
    print(f"Time: {seconds:.0f} s (target {TARGET_SECONDS}); CPU time: {cpu_seconds:.0f} s")
    print(f"Peak memory: {peak_gb:.2f} GB (target {TARGET_GB})")
    if seconds > TARGET_SECONDS or peak_gb > TARGET_GB:
        sys.exit("A target was missed.")


if __name__ == "__main__":
    main()
