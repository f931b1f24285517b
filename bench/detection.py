#!/usr/bin/env python3
"""Pipes each subject of a zoo into the standard battery and, if given, into PractRand.

Prints a Markdown table of first failures and CPU times (of the batteries alone), then the flaws
found and the CPU time of each battery, and the ratio of bytes per CPU second on the good subjects.
"""

import argparse
import statistics
import subprocess
from concurrent.futures import ThreadPoolExecutor

from batteries import BUILD, Outcome, run_practrand, run_rngscope


def print_totals(name: str, flawed: list[Outcome], both_catch: list[Outcome]) -> None:
    line = (f"{name} catches {sum(one.failed for one in flawed)} of {len(flawed)} "
            f"in {sum(one.cpu_seconds for one in flawed):.0f} s of CPU")
    if both_catch:
        median = statistics.median(one.cpu_seconds for one in both_catch)
        line += f"; the median of the {len(both_catch)} that both catch takes {median:.2f} s"
    print(line)


def print_summary(flawed: list[list[Outcome]], good: list[list[Outcome]]) -> None:
    """Each subject has our outcome, and then PractRand's if it was run."""
    both_catch = [pair for pair in flawed if len(pair) == 2 and all(one.failed for one in pair)]
    for i, name in enumerate(["rngscope", "PractRand"][:len(flawed[0]) if flawed else 0]):
        print_totals(name, [pair[i] for pair in flawed], [pair[i] for pair in both_catch])
    speeds = [[one.size / one.cpu_seconds for one in pair] for pair in good if len(pair) == 2]
    if speeds:
        ratio = statistics.geometric_mean(ours / peer for ours, peer in speeds)
        print(f"bytes per CPU second: {ratio:.1f} times PractRand's")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="subjects or classes to run (default: all)")
    parser.add_argument("--zoo", default=str(BUILD / "bench/zoo"))
    parser.add_argument("--rngscope", default=str(BUILD / "rngscope"))
    parser.add_argument("--practrand", help="path of RNG_test")
    parser.add_argument("--practrand-limit", default="4GB")
    parser.add_argument("--seed", default="1")
    parser.add_argument("--jobs", type=int, default=1, help="subjects at a time")
    args = parser.parse_args()

    def run(subject: list[str]) -> list[Outcome]:
        name, bits, _ = subject
        producer = [args.zoo, name, args.seed]
        outcomes = [run_rngscope(args.rngscope, producer, bits)]
        if args.practrand:
            outcomes.append(run_practrand(args.practrand, producer, bits, args.practrand_limit))
        return outcomes

    listed = map(str.split, subprocess.check_output([args.zoo, "list"], text=True).splitlines())
    subjects = [one for one in listed if not args.names or {one[0], one[2]} & set(args.names)]
    peer_heading = " PractRand |" if args.practrand else ""
    print(f"| Subject | Class | rngscope | First failing test | Structure |{peer_heading}")
    print("|---" * (6 if args.practrand else 5) + "|")
    by_class: dict[str, list[list[Outcome]]] = {"flawed": [], "good": []}
    with ThreadPoolExecutor(args.jobs) as pool:
        for (name, _, kind), (ours, *peers) in zip(subjects, pool.map(run, subjects)):
            by_class.setdefault(kind, []).append([ours, *peers])
            cells = [name, kind, ours.cell(), ours.test, ours.structure]
            print("| " + " | ".join(cells + [peer.cell() for peer in peers]) + " |", flush=True)
    print()
    print_summary(by_class["flawed"], by_class["good"])


if __name__ == "__main__":
    main()
