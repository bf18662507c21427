"""`make benchmark`: every speed that the project promises, as a ratio within one run, in Markdown and a plot."""

import argparse
import os
import platform
import sys
import tempfile
import time
import traceback
from itertools import chain
from pathlib import Path

from tests.benchmarks import parts

parser = argparse.ArgumentParser(prog="make benchmark ARGS=...", description=__doc__)
parser.add_argument("parts", nargs="*", help=f"some of {', '.join(parts.PARTS)}; by default all")
parser.add_argument("--rounds", type=int, default=3, help="how often each command runs; the median counts")
parser.add_argument("--plot", type=Path, default=Path("benchmark.png"), help="where the plot of the peers goes")
arguments = parser.parse_args()
if unknown := set(arguments.parts) - set(parts.PARTS):
    parser.error(f"there is no part {', '.join(sorted(unknown))}")

print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
failed = []
with tempfile.TemporaryDirectory() as folder:
    benchmark = parts.Benchmark(Path(folder), arguments.rounds)
    for name in arguments.parts or parts.PARTS:
        print(f"\n## {name}\n")
        if reasons := benchmark.lacks(name):
            print(f"Not run: {'; '.join(reasons)}.")
            continue
        start, rows = time.perf_counter(), getattr(benchmark, name)()
        try:
            heading = next(rows)
            for row in chain([heading, ["---"] * len(heading)], rows):
                print(f"| {' | '.join(row)} |", flush=True)
        except Exception:  # The other parts are still worth their time.
            traceback.print_exc()
            failed.append(name)
        print(f"\nThis part took {time.perf_counter() - start:.0f} s.", flush=True)
    if benchmark.races:
        benchmark.plot(arguments.plot)
        print(f"\nThe plot is {arguments.plot}.")
if failed:
    sys.exit(f"These parts failed: {', '.join(failed)}.")
