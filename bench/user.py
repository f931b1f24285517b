"""Runs rngscope on a file as its owner would, and follows the advice that it gives."""

import re
import subprocess
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from forms import Form

PASS, FAIL, REFUSED, INCONCLUSIVE = range(4)
FLAG_ADVICE = re.compile(r"(?:add|with) (--range|--bits|--take-bits|--column|--resolution) "
                         r"((?:[a-z]+\.)?-?\d(?:\.*-?\d+)*)")
FORMAT_ADVICE = re.compile(r"(?:use|with) the format (\w+(?:\.\w+)*)")


@dataclass(frozen=True)
class Outcome:
    status: int
    text: str  # All that was printed, on one line.


def run(program: str, form: Form, *flags: str) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "data").write_bytes(form.content)
        source = f"file.{form.format}:data" if form.format else "file:data"
        done = subprocess.run([program, form.command, source, *form.flags, *flags], cwd=folder,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    return Outcome(done.returncode, " ".join(done.stdout.split()))


def advised(form: Form, outcome: Outcome) -> Form | None:
    """The command after the first piece of advice, if there is any that names a flag or format."""
    first = next((s for s in outcome.text.split(". ")
                  if FLAG_ADVICE.search(s) or FORMAT_ADVICE.search(s)), "")
    flag, format_name = FLAG_ADVICE.search(first), FORMAT_ADVICE.search(first)
    if not first:
        asks_column = form.column and "choose one with --column" in outcome.text
        return replace(form, flags=form.flags + ["--column", form.column]) if asks_column else None
    return replace(form, flags=form.flags + (list(flag.groups()) if flag else []),
                   format=format_name[1] if format_name else form.format)


def run_to_verdict(program: str, form: Form, *flags: str) -> list[Outcome]:
    """Every outcome, up to a verdict or a refusal without such advice."""
    outcomes = [run(program, form, *flags)]
    while outcomes[-1].status == REFUSED and len(outcomes) < 4:
        if (answered := advised(form, outcomes[-1])) is None:
            break
        form = answered
        outcomes.append(run(program, form, *flags))
    return outcomes
