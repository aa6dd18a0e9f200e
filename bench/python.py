"""Compares mwtcg.solve on an array with the command on a text file. Run it where the wheel is installed."""

import argparse
import json
import statistics
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

import numpy as np

import mwtcg

MOST_RATIO = 1.10

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("-n", type=int, default=1_000_000, help="the number of uniform points")
parser.add_argument("--runs", type=int, default=5)
args = parser.parse_args()
program = Path(sysconfig.get_path("scripts"), "mwtcg")

with tempfile.TemporaryDirectory() as folder:
    file = Path(folder, "points.txt")
    file.write_bytes(subprocess.check_output([program, "gen", "uniform", f"-n={args.n}"]))
    points = np.loadtxt(file)
    ways = {
        "command": lambda: json.loads(subprocess.check_output([program, "solve", file, "--json"]))["weight"],
        "module": lambda: mwtcg.solve(points).weight,
    }
    seconds, weights = {name: [] for name in ways}, set()
    for _ in range(args.runs):
        for name, solve in ways.items():
            start = time.perf_counter()
            weights.add(solve())
            seconds[name].append(time.perf_counter() - start)

for name, times in seconds.items():
    print(f"{name}: median {statistics.median(times):.2f} s, from {min(times):.2f} to {max(times):.2f}")
ratio = statistics.median(seconds["module"]) / statistics.median(seconds["command"])
print(f"ratio: {ratio:.3f}; the target is at most {MOST_RATIO:.2f}")
if len(weights) > 1:
    sys.exit(f"the weights differ: {weights}")
sys.exit(ratio > MOST_RATIO)
