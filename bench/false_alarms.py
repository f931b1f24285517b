"""How often sound data fails at --alpha 0.01: in random forms, and under each width of seed.

The exit status is 1 if either count is above what that rate gives 99 times in 100.
"""

import argparse
import collections
import subprocess
import sys
from pathlib import Path

from scipy.stats import binom

import forms
import user

ALPHA = 0.01
OPTIONS = ("--alpha", str(ALPHA))


def sweep_forms(program: str, seeds: range) -> list[int]:
    statuses = []
    questions = 0
    for seed in seeds:
        form = forms.random_form(seed)
        outcomes = user.run_to_verdict(program, form, *OPTIONS)
        questions += len(outcomes) > 1
        statuses.append(outcomes[-1].status)
        if statuses[-1] != user.PASS:
            print(f"{form.description}\n  {outcomes[-1].text[:400]}", flush=True)
    print(f"{questions} forms were first refused with advice, which was followed")
    return statuses


def sweep_seed_widths(program: str, seeds: range) -> list[int]:
    return [subprocess.run([program, "streams", "chacha20", "--seed-bits", str(bits), "--seed",
                            str((100 * seed + bits) % 2**16), "--quiet", *OPTIONS]).returncode
            for bits in range(16, 65) for seed in seeds]


def is_within_rate(name: str, statuses: list[int]) -> bool:
    counts = collections.Counter(statuses)
    verdicts = counts[user.PASS] + counts[user.FAIL]
    most = int(binom.ppf(0.99, verdicts, ALPHA))
    print(f"{name}: {counts[user.FAIL]} of {verdicts} fail (at most {most} may); "
          f"{len(statuses) - verdicts} without a verdict", flush=True)
    return counts[user.FAIL] <= most


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rngscope", default="build/rngscope")
    parser.add_argument("--forms", type=int, default=2000)
    parser.add_argument("--seeds-per-width", type=int, default=4)
    parser.add_argument("--first-seed", type=int, default=0)
    arguments = parser.parse_args()
    program, first = str(Path(arguments.rngscope).resolve()), arguments.first_seed
    sweeps = [("Forms", sweep_forms, arguments.forms),
              ("Seed widths 16 to 64", sweep_seed_widths, arguments.seeds_per_width)]
    within = [is_within_rate(name, sweep(program, range(first, first + count)))
              for name, sweep, count in sweeps if count > 0]
    return 0 if all(within) else 1


if __name__ == "__main__":
    sys.exit(main())
