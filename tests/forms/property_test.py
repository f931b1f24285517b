"""Sound data in any form never fails, and biased data never passes."""

import unittest

import forms
import user
from judging import PROGRAM, SANITIZED

SEEDS = range(12 if SANITIZED else 100)
MOST_VALUES = 3200 if SANITIZED else 32_000


class RandomForms(unittest.TestCase):
    def expect_in_the_end(self, status, biased):
        """A refusal will do only if its advice leads to that status."""
        for seed in SEEDS:
            form = forms.random_form(seed, biased, MOST_VALUES)
            with self.subTest(form.description):
                outcome = user.run_to_verdict(PROGRAM, form)[-1]
                self.assertEqual(outcome.status, status, outcome.text[:600])

    def test_sound_data_passes(self):
        self.expect_in_the_end(user.PASS, biased=False)

    def test_biased_data_fails(self):
        self.expect_in_the_end(user.FAIL, biased=True)


if __name__ == "__main__":
    unittest.main()
