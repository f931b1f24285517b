"""What the tests of forms share."""

import os
import subprocess
import unittest

import numpy as np

import user
from forms import Form, lines

PROGRAM = os.environ["RNGSCOPE"]
SANITIZED = bool(os.environ.get("RNGSCOPE_SANITIZERS"))


def generator(seed=1):
    return np.random.default_rng(seed)


def printed(notation, values):
    return lines([notation % value for value in np.asarray(values).tolist()])


def form(content, *flags, format="", command="test"):
    return Form("", content, format, list(flags), command)


def fitted(content, law, format=""):
    return form(content, "--law", law, format=format, command="fit")


class FormTest(unittest.TestCase):
    def expect(self, status, given, *phrases, without=()):
        # The sanitizers are here for the readers; the other build gives sound data every test.
        is_brief = SANITIZED and status == user.PASS and given.command == "test"
        brief = ["--only", "frequency"] if is_brief and "--only" not in given.flags else []
        outcome = user.run(PROGRAM, given, *brief)
        self.assertEqual(outcome.status, status, outcome.text)
        for phrase in phrases:
            self.assertIn(phrase, outcome.text)
        for phrase in without:
            self.assertNotIn(phrase, outcome.text)
        return outcome

    def expect_advice_works(self, status, given, *phrases):
        """The command ends in `status`, and the first advice that it prints leads to a pass."""
        outcome = self.expect(status, given, *phrases)
        followed = user.advised(given, outcome)
        self.assertIsNotNone(followed, outcome.text)
        self.expect(user.PASS, followed)

    def expect_values(self, values, content, *flags, format=""):
        done = subprocess.run([PROGRAM, "generate", f"stdin.{format}" if format else "stdin",
                               *flags], input=content, capture_output=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        read = [int(word) for word in done.stdout.split()]
        self.assertTrue(read == list(values), f"{len(read)} values, from {read[:8]}")
