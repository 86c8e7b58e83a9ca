"""What the benchmarks share."""

import os
import subprocess
import sys
import time

RAILSPAN = [sys.executable, "-m", "planner"]


def best_s(action, repeats):
    """The shortest of several runs, which is the one least disturbed."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return min(times)


def run(*command):
    """Run a whole process; gives its peak memory in MB (POSIX only). Exit 1 is a failed link."""
    process = subprocess.Popen([str(part) for part in command], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    assert process.returncode in (0, 1), command
    return usage.ru_maxrss / 1024


def report(what, value, unit, target):
    print(f"{what:62}{value:9.2f} {unit:3} (target: {target})")
