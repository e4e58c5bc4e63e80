#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""What `make` costs from cold, beside an earlier commit's: compare.py COMMIT"""
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean

SOURCE = Path(__file__).resolve().parents[3]
# What GCC chooses for its garbage collector on a machine with 512 MiB.
SMALL_MACHINE = "--param ggc-min-expand=65 --param ggc-min-heapsize=65536"
# Enough for each build to use every core, since cores differ in speed.
JOBS = len(os.sched_getaffinity(0))


def make(source: Path, flags: str = "") -> tuple[float, float]:
    """CPU seconds of all processes, and MiB of the largest."""
    with tempfile.TemporaryDirectory() as build:
        process = subprocess.Popen(["make", "-C", source, f"BUILD={build}", f"JOBS={JOBS}"],
                                   stdout=subprocess.DEVNULL, env=os.environ | {"CXXFLAGS": flags})
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"`make` failed in {source}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main(commit: str) -> None:
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor() as pool:
        archive = subprocess.check_output(["git", "-C", SOURCE, "archive", commit])
        subprocess.run(["tar", "-xC", folder], input=archive, check=True)
        # Side by side, so that both meet the same changes in the machine's speed.
        earlier = pool.submit(make, Path(folder))
        runs = [make(SOURCE)[0]]
        while not earlier.done():
            runs.append(make(SOURCE)[0])
    now, then = mean(runs), earlier.result()[0]
    print(f"now: {now:.0f} s of CPU, the mean of {', '.join(f'{run:.0f}' for run in runs)}")
    print(f"{commit}: {then:.0f} s of CPU; the ratio is {now / then:.3f}", flush=True)
    print(f"the largest compiler on a small machine: {make(SOURCE, SMALL_MACHINE)[1]:.0f} MiB")


if __name__ == "__main__":
    main(sys.argv[1])
