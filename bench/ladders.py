#!/usr/bin/env python3
"""Climbs each ladder with the standard battery, through a pipe, until a rung passes.

Prints a Markdown table of the highest rung that fails. If PractRand is given, it is run on the
first rung that passes, to show whether it is ahead.
"""

import argparse
import subprocess
from concurrent.futures import ThreadPoolExecutor

from batteries import BUILD, run_practrand, run_rngscope


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="ladders to climb (default: all)")
    parser.add_argument("--ladders", default=str(BUILD / "bench/ladders"))
    parser.add_argument("--rngscope", default=str(BUILD / "rngscope"))
    parser.add_argument("--practrand", help="path of RNG_test")
    parser.add_argument("--seed", default="1")
    parser.add_argument("--jobs", type=int, default=1, help="ladders at a time")
    args = parser.parse_args()

    def climb(ladder: list[str]) -> tuple[int, list[str]]:
        name, bits, *rungs = ladder
        highest = ["none", "", ""]
        for failed, rung in enumerate(rungs):
            producer = [args.ladders, name, rung, args.seed]
            ours = run_rngscope(args.rngscope, producer, bits)
            if not ours.failed:
                peer = args.practrand and run_practrand(args.practrand, producer, bits, "4GB")
                return failed, [name, *highest, rung, peer.cell() if peer else ""]
            highest = [rung, ours.cell(), ours.test]
        return len(rungs), [name, *highest, "none", ""]

    listed = map(str.split, subprocess.check_output([args.ladders, "list"], text=True).splitlines())
    ladders = [one for one in listed if not args.names or one[0] in args.names]
    print("| Ladder | Highest rung that fails | When | By | First that passes | PractRand on it |")
    print("|---" * 6 + "|")
    total = 0
    with ThreadPoolExecutor(args.jobs) as pool:
        for failed, cells in pool.map(climb, ladders):
            total += failed
            print("| " + " | ".join(cells) + " |", flush=True)
    print(f"\n{total} of {sum(len(one) - 2 for one in ladders)} rungs fail")


if __name__ == "__main__":
    main()
