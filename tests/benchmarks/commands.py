"""Whole commands: start-up, two workers against one, an insurer's tail, and memory against runs.

python -m tests.benchmarks.commands [start] [workers] [tail FOLDER] [memory FOLDER]
"""

import contextlib
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

FINANCE = (
    "finance={capex: 6e8, discount_rate: 0.07, debt: {amount: 2.4e8, rate: 0.05, years: 10}, "
    "covers: {bad months: {loss: lost_revenue, period: month, deductible: 3e6, limit: 2e6}}}"
)


def run(*arguments):
    """Wall seconds, and the peak MB of the command and of its largest worker.

    The command's is the kernel's own count, which misses no brief peak. Workers are sampled.
    """
    began, worker_mb = time.perf_counter(), 0
    command = psutil.Popen(
        [sys.executable, "-m", "desim.cli", *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    while not (ended := os.wait4(command.pid, os.WNOHANG))[0]:
        with contextlib.suppress(psutil.Error):
            worker_mb = max([worker_mb, *(w.memory_info().rss / 1e6 for w in command.children())])
        time.sleep(0.1)
    _, status, used = ended
    assert status == 0
    command_mb = used.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return time.perf_counter() - began, command_mb, worker_mb


def start():
    for arguments in (["--help"], ["check", "dinwoodie"], ["check", "norfolk"]):
        seconds = []
        for _ in range(7):
            began = time.perf_counter()
            subprocess.run(
                [sys.executable, "-m", "desim.cli", *arguments], capture_output=True, check=True
            )
            seconds.append(time.perf_counter() - began)
        print(f"desim {' '.join(arguments)}: {statistics.median(seconds):.2f} s")
    with tempfile.TemporaryDirectory() as folder:
        seconds, command_mb, worker_mb = run("run", "north-sea", "--runs", "100", "-o", folder)
    print(f"make demo: {seconds:.0f} s; {command_mb:.0f} MB, a worker {worker_mb:.0f} MB")


def workers(runs=200):
    seconds = []
    for count in (1, 2):
        with tempfile.TemporaryDirectory() as folder:
            seconds.append(
                run("run", "dinwoodie", "--runs", runs, "--workers", count, "-o", folder)[0]
            )
    print(
        f"{runs} runs: {seconds[0]:.1f} s on one worker, {seconds[1]:.1f} on two, "
        f"{seconds[0] / seconds[1]:.2f} times"
    )


def tail(folder):
    """With weighted runs. Plain ones take over twice as long."""
    output = Path(folder) / "tail"
    seconds, command_mb, worker_mb = run(
        "run",
        "insured",
        "--precision",
        0.1,
        "--kpi",
        "insured_1_in_200",
        "-o",
        output,
        "--oversample",
        "export cable fault",
    )
    manifest = json.loads((output / "manifest.json").read_text("utf-8"))
    disk_mb = sum(part.stat().st_size for part in output.rglob("*.parquet")) / 1e6
    print(
        f"The insured 1-in-200 to ±{manifest['precision']['reached']:.1%}: {manifest['runs']:,} "
        f"runs in {seconds / 60:.1f} minutes; command {command_mb:.0f} MB, a worker "
        f"{worker_mb:.0f} MB, disk {disk_mb:,.0f} MB"
    )


def memory(folder):
    """One folder is resumed to each size, so that no run is simulated twice.

    Each report reads all of its runs. FOLDER/1000 is left for the benchmarks of finance.
    """
    grown = Path(folder) / "grown"
    for runs in (200, 1000, 2000):
        _, command_mb, worker_mb = run(
            "run", "dinwoodie", "--set", FINANCE, "--runs", runs, "-o", grown, "--resume"
        )
        print(f"{runs:,} runs with finance: command {command_mb:.0f} MB, worker {worker_mb:.0f} MB")
        if runs == 1000:
            shutil.copytree(grown, Path(folder) / "1000")


if __name__ == "__main__":
    for part in (start, workers):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
    for part in (tail, memory):
        if part.__name__ in sys.argv:
            part(sys.argv[-1])
