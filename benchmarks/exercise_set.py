"""How long `railspan exercise new` takes for 100 students, start-up and files included.

The target is 10 s for every kind. Run: python benchmarks/exercise_set.py
"""

import subprocess
import sys
import tempfile
import time

from planner.classroom.kinds import KINDS

STUDENTS = 100
TARGET_S = 10


def seconds(kind: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        command = [
            "exercise",
            "new",
            kind,
            "--students",
            str(STUDENTS),
            "--seed",
            "1",
            "-o",
            folder,
        ]
        start = time.perf_counter()
        subprocess.run([sys.executable, "-m", "planner", *command], check=True, capture_output=True)
        return time.perf_counter() - start


if __name__ == "__main__":
    slowest = 0.0
    for kind in KINDS:
        taken = seconds(kind)
        slowest = max(slowest, taken)
        print(f"{kind:<14}{taken:5.1f} s for {STUDENTS} students")
    sys.exit(slowest >= TARGET_S)
