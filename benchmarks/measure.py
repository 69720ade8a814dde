"""Wall time, CPU time and peak memory of a command and of every process that it starts.

python benchmarks/measure.py permuterm build ...
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

CORPORA = Path(__file__).resolve().parents[2] / "shared" / "corpora"
PERMUTERM = [sys.executable, "-m", "permuterm"]

_INTERVAL = 0.05  # seconds between samples of memory; a briefer peak can be missed


@dataclass(frozen=True)
class Measurement:
    wall: float
    cpu: float
    megabytes: float
    """The largest sum of the resident sets of the processes, so shared pages count once in each."""
    output: str
    alone: float = 1.0
    """The share of the time in which no process but the first did any work."""

    def __str__(self) -> str:
        alone = f", {self.alone:.0%} of it in one process alone" * (self.alone < 1)
        return f"{self.wall:.2f} s wall{alone}, {self.cpu:.2f} s CPU, {self.megabytes:,.0f} MB"


def measure(*command: object) -> Measurement:
    """Run `command`, which must succeed. Its standard error is shown only if it fails."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        started, reaped = time.perf_counter(), _reaped_cpu()
        process = psutil.Popen(list(map(str, command)), stdout=output, stderr=errors)
        peak, sampled_cpu, others, helped, sampled = 0, {}, 0.0, 0.0, started
        while process.poll() is None:
            peak = max(peak, _sample(process, sampled_cpu))
            before, others = others, sum(cpu for pid, cpu in sampled_cpu.items() if pid != process.pid)
            since, sampled = sampled, time.perf_counter()
            helped += (sampled - since) * (others - before > (sampled - since) / 4)
            with suppress(psutil.TimeoutExpired, subprocess.TimeoutExpired):
                process.wait(_INTERVAL)
        wall = time.perf_counter() - started
        # The system's count is exact, but Windows keeps none, and it misses workers that nobody waited for.
        cpu = max(_reaped_cpu() - reaped, sum(sampled_cpu.values()))
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{errors.read().decode(errors='replace')}")
        return Measurement(wall, cpu, peak / 1e6, output.read().decode(errors="replace"), 1 - helped / wall)


def _sample(process: psutil.Process, cpu: dict[int, float]) -> int:
    """The bytes resident now. Each process's CPU time so far goes into `cpu`."""
    resident = 0
    with suppress(psutil.Error):
        for member in [process, *process.children(recursive=True)]:
            with suppress(psutil.Error):
                resident += member.memory_info().rss
                cpu[member.pid] = sum(member.cpu_times()[:2])
    return resident


def _reaped_cpu() -> float:
    times = os.times()
    return times.children_user + times.children_system


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    measurement = measure(*sys.argv[1:])
    print(f"{measurement.output}{measurement}")
