#!/usr/bin/python3
"""Calls a script's main() several times in one process, and prints the seconds of each call.

Usage: run_warm.py RUNS OUTPUT SCRIPT [ARGUMENT...]. OUTPUT is removed before each call.
"""

import runpy
import sys
import time
from pathlib import Path


def main() -> None:
    runs, output = int(sys.argv[1]), Path(sys.argv[2])
    sys.argv = sys.argv[3:]
    script = runpy.run_path(sys.argv[0])
    for _ in range(runs):
        output.unlink(missing_ok=True)
        start = time.perf_counter()
        script["main"]()
        print("seconds", time.perf_counter() - start)


if __name__ == "__main__":
    main()
