"""Pipes a producer into rngscope or a peer, and gives the verdict and the battery's CPU time."""

import json
import os
import re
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
    output, cpu = run_piped(producer, [program, "test", f"stdin{bits}", "--quiet", "--json", "-"])
    report = json.loads(output)
    if report["verdict"] == "inconclusive":
        raise SystemExit(f"{' '.join(producer)} gave too little for a verdict")
    failures = [result for result in report["results"] if result["verdict"] == "fail"]
    kinds = ", ".join(found["kind"] for found in report["structure"])
    if not failures:
        return Outcome(False, int(report["bytes"]), cpu, structure=kinds)
    first = min(failures, key=lambda result: (result["first_failure_bytes"], result["log10_p"]))
    return Outcome(True, int(first["first_failure_bytes"]), cpu, first["test"], kinds)


def run_practrand(program: str, producer: list[str], bits: str, limit: str) -> Outcome:
    # Each of its reports takes seconds, so asking for earlier ones would add to its CPU time.
    output, cpu = run_piped(producer, [program, f"stdin{bits}", "-tlmax", limit])
    return Outcome("FAIL" in output, 2 ** int(re.findall(r"\(2\^(\d+) bytes", output)[-1]), cpu)
