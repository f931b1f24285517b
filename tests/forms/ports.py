"""What the tests of seedings, `match` and `identify` share."""

import json
import subprocess

from judging import PROGRAM, SANITIZED

AWKWARD_SEEDS = (0, 1, 2**31, 2**32, 2**63, 2**64 - 1)


def sampled(cases):
    """Every third case under the sanitizers, where starting the program is slow."""
    return list(cases)[::3 if SANITIZED else 1]


def run(*arguments, content=b""):
    return subprocess.run([PROGRAM, *map(str, arguments)], input=content, capture_output=True)


def generated(spec, count, seed=1):
    done = run("generate", spec, "--seed", seed, "--count", count)
    if done.returncode != 0:
        raise AssertionError(done.stderr.decode())
    return [int(word) for word in done.stdout.split()]


def text_of(values):
    return "".join(f"{value}\n" for value in values).encode()


def reported(*arguments, content=b""):
    """The exit status and the JSON report."""
    done = run(*arguments, "--threads", 1, "--json", "-", content=content)
    if not done.stdout:
        raise AssertionError(done.stderr.decode())
    return done.returncode, json.loads(done.stdout)
