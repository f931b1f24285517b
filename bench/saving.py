"""The cost of --state: deep runs without it, and with a save every second, in turn.

At the default interval the cost is below the noise, so it is measured at 60 times the rate.
"""

import argparse
import resource
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

DEFAULT_SAVE_SECONDS = 60


def wall_and_cpu_seconds(command: list[str]) -> tuple[float, float]:
    def cpu() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    wall_before, cpu_before = time.monotonic(), cpu()
    subprocess.run(command, check=True)
    return time.monotonic() - wall_before, cpu() - cpu_before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rngscope", default="build/rngscope")
    parser.add_argument("--max-bytes", default="4GiB")
    parser.add_argument("--pairs", type=int, default=3)
    arguments = parser.parse_args()
    command = [arguments.rngscope, "test", "sfc64", "--battery", "deep", "--quiet",
               "--max-bytes", arguments.max_bytes]

    wall_costs, cpu_costs = [], []
    for _ in range(arguments.pairs):
        with tempfile.TemporaryDirectory(dir=".") as folder:
            saving = ["--state", str(Path(folder) / "state"), "--save-every", "1s"]
            wall, cpu = wall_and_cpu_seconds(command)
            saved_wall, saved_cpu = wall_and_cpu_seconds(command + saving)
        print(f"{wall:.1f} s without saving, {saved_wall:.1f} s with a save every second")
        wall_costs.append(saved_wall / wall - 1)
        cpu_costs.append(saved_cpu / cpu - 1)
    for name, costs in (("wall", wall_costs), ("CPU", cpu_costs)):
        cost = statistics.median(costs)
        print(f"{name} time: {cost:+.1%}, or {cost / DEFAULT_SAVE_SECONDS:+.2%} at the default")


if __name__ == "__main__":
    main()
