"""The most memory that this process has held. Also a pytest plugin, for the benchmark command."""

import re
import sys
from pathlib import Path

import psutil


def peak_memory_mb():
    if sys.platform == "linux":  # not getrusage, which counts the parent's peak too
        return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024
    memory = psutil.Process().memory_info()
    return getattr(memory, "peak_wset", memory.rss) / 2**20


def pytest_benchmark_update_json(output_json):
    for benchmark in output_json["benchmarks"]:
        benchmark["extra_info"].setdefault("peak_memory_mb", peak_memory_mb())
