#!/usr/bin/env python3
"""Pipes each subject of a zoo into the standard battery and, if given, into PractRand.

Prints a Markdown table of first failures and CPU times (of the batteries alone), then the counts,
the ratio of times to verdict, and the ratio of bytes per CPU second on the good subjects.
"""

import argparse
import json
import os
import re
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path

BUILD = Path(__file__).resolve().parent.parent / "build"


@dataclass
class Outcome:
    failed: bool
    size: int
    cpu_seconds: float
    test: str = ""
    structure: str = ""

    def cell(self) -> str:
        verdict = "fails" if self.failed else "passes"
        return f"{verdict} at {self.size / 2**20:g} MiB, {self.cpu_seconds:.2f} s"


def run_piped(producer: list[str], consumer: list[str]) -> tuple[str, float]:
    """The consumer's output and its own CPU time."""
    with subprocess.Popen(producer, stdout=subprocess.PIPE) as source:
        with subprocess.Popen(consumer, stdin=source.stdout, stdout=subprocess.PIPE) as battery:
            assert battery.stdout is not None
            output = battery.stdout.read().decode()
            usage = os.wait4(battery.pid, 0)[2]
        source.kill()
    return output, usage.ru_utime + usage.ru_stime


def run_rngscope(program: str, producer: list[str], bits: str) -> Outcome:
    output, cpu = run_piped(producer, [program, "test", f"stdin{bits}", "--json", "-"])
    report = json.loads(output)
    failures = [result for result in report["results"] if result["verdict"] == "fail"]
    kinds = ", ".join(found["kind"] for found in report["structure"])
    if not failures:
        return Outcome(False, int(report["bytes"]), cpu, structure=kinds)
    first = min(failures, key=lambda result: (result["first_failure_bytes"], result["log10_p"]))
    return Outcome(True, int(first["first_failure_bytes"]), cpu, first["test"], kinds)


def run_practrand(program: str, producer: list[str], bits: str, limit: str) -> Outcome:
    output, cpu = run_piped(producer, [program, f"stdin{bits}", "-tlmax", limit])
    return Outcome("FAIL" in output, 2 ** int(re.findall(r"\(2\^(\d+) bytes", output)[-1]), cpu)


def print_ratios(pairs: list[tuple[str, Outcome, Outcome]]) -> None:
    flawed = [(ours, peer) for kind, ours, peer in pairs if kind == "flawed"]
    print(f"PractRand catches {sum(peer.failed for _, peer in flawed)} of {len(flawed)}")
    sooner = [peer.cpu_seconds / ours.cpu_seconds
              for ours, peer in flawed if ours.failed and peer.failed]
    if sooner:
        print(f"time to verdict: {statistics.geometric_mean(sooner):.1f} times lower "
              f"(geometric mean over the {len(sooner)} that both catch)")
    faster = [(ours.size / ours.cpu_seconds) / (peer.size / peer.cpu_seconds)
              for kind, ours, peer in pairs if kind == "good"]
    if faster:
        print(f"bytes per CPU second: {statistics.geometric_mean(faster):.1f} times PractRand's")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="subjects or classes to run (default: all)")
    parser.add_argument("--zoo", default=str(BUILD / "bench/zoo"))
    parser.add_argument("--rngscope", default=str(BUILD / "rngscope"))
    parser.add_argument("--practrand", help="path of RNG_test")
    parser.add_argument("--practrand-limit", default="4GB")
    parser.add_argument("--seed", default="1")
    args = parser.parse_args()

    peer_heading = " PractRand |" if args.practrand else ""
    print(f"| Subject | Class | rngscope | First failing test | Structure |{peer_heading}")
    print("|---" * (6 if args.practrand else 5) + "|")
    caught: list[bool] = []
    pairs: list[tuple[str, Outcome, Outcome]] = []
    for line in subprocess.check_output([args.zoo, "list"], text=True).splitlines():
        name, bits, kind = line.split()
        if args.names and name not in args.names and kind not in args.names:
            continue
        producer = [args.zoo, name, args.seed]
        ours = run_rngscope(args.rngscope, producer, bits)
        cells = [name, kind, ours.cell(), ours.test, ours.structure]
        if kind == "flawed":
            caught.append(ours.failed)
        if args.practrand:
            peer = run_practrand(args.practrand, producer, bits, args.practrand_limit)
            pairs.append((kind, ours, peer))
            cells.append(peer.cell())
        print("| " + " | ".join(cells) + " |", flush=True)
    print(f"\nrngscope catches {sum(caught)} of {len(caught)}")
    if pairs:
        print_ratios(pairs)


if __name__ == "__main__":
    main()
