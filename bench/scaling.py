#!/usr/bin/env python3
"""Compares one standard run on two threads with two independent one-thread runs side by side.

Two busy cores are seldom twice one, so the independent runs show what the machine can give.
"""

import argparse
import statistics
import subprocess
import time

from batteries import BUILD


def seconds_for(commands: list[list[str]]) -> float:
    start = time.perf_counter()
    for run in [subprocess.Popen(command, stdout=subprocess.DEVNULL) for command in commands]:
        if run.wait() != 0:
            raise SystemExit(f"{run.args!r} did not pass")
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rngscope", default=str(BUILD / "rngscope"))
    parser.add_argument("--source", default="sfc64")
    parser.add_argument("--rounds", type=int, default=5)
    args = parser.parse_args()

    shares = []
    for seed in range(1, args.rounds + 1):
        test = [args.rngscope, "test", args.source, "--seed", str(seed), "--threads"]
        together = seconds_for([[*test, "2"]])
        apart = seconds_for([[*test, "1"]] * 2)
        shares.append(apart / 2 / together)
        print(f"two threads {together:.2f} s, two runs {apart:.2f} s: {shares[-1]:.0%}", flush=True)
    print(f"two threads give {statistics.median(shares):.0%} of the throughput of two runs")


if __name__ == "__main__":
    main()
