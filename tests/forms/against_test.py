"""`fit --against` passes two samples of one law, and names the way in which others differ."""

import json
import math
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np

from judging import PROGRAM, SANITIZED, generator
from user import FAIL, INCONCLUSIVE, PASS, REFUSED

COUNT = 10000
SAME_START = "start with the same values"


def run(*arguments):
    return subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True, input="")


class Against(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.random = generator()

    def file(self, name, values):
        np.save(self.folder / name, values)
        return f"file:{self.folder / name}.npy"

    def compare(self, status, sample, reference):
        """The terminal's text on one line, and the tests that failed."""
        report = self.folder / "report.json"
        done = run("fit", self.file("sample", sample), "--against",
                   self.file("reference", reference), "--json", report)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        results = json.loads(report.read_text())["results"]
        return " ".join(done.stdout.split()), {r["test"] for r in results if r["verdict"] == "fail"}

    def normals(self, count=COUNT):
        return self.random.normal(size=count)

    def test_samples_of_one_law_pass(self):
        for name, draw in {
            "continuous": lambda n: self.random.wald(1, 2, n),
            "rounded": lambda n: self.normals(n).round(1),
            "discrete": lambda n: self.random.logseries(0.9, n),
            "rare": lambda n: self.random.binomial(1, 1e-4, n),
            "with an atom": lambda n: np.maximum(self.normals(n), 0),
            "with gaps": lambda n: np.where(self.normals(n) > 2, np.nan, self.normals(n)),
        }.items():
            for sizes in [(COUNT, COUNT), (300, COUNT), (COUNT, 300)]:
                with self.subTest(name, sizes=sizes):
                    text, _ = self.compare(PASS, *map(draw, sizes))
                    self.assertNotIn(SAME_START, text)

    def test_the_reference_may_be_sorted_or_of_another_type(self):
        self.compare(PASS, self.normals(), np.sort(self.normals()).astype("f4"))

    def test_each_test_fails_its_own_defect(self):
        def with_first(values):
            return self.random.permutation(np.r_[values, self.normals()])

        for test, sample in [("fit-range", with_first([np.nan])),
                             ("fit-distribution", self.random.laplace(0, 0.8, COUNT)),
                             ("fit-tails", with_first(10 + self.normals(60))),
                             ("fit-moments", self.normals() + 0.15),
                             ("fit-moments", self.normals() * 1.15),
                             ("fit-ties", with_first([0.25] * 40)),
                             ("fit-serial", np.repeat(self.normals(COUNT // 2), 2))]:
            with self.subTest(test):
                self.assertIn(test, self.compare(FAIL, sample, self.normals())[1])
        counts = self.random.poisson(1e9, (2, COUNT))
        self.assertIn("fit-residues", self.compare(FAIL, counts[0] // 2 * 2, counts[1])[1])

    def test_a_hypergeometric_law_with_a_flat_top_fails(self):
        masses = np.array([float(math.comb(50, k) * math.comb(50, 49 - k)) for k in range(50)])
        masses = np.minimum(masses, masses[22])
        _, failed = self.compare(FAIL, self.random.choice(50, COUNT, p=masses / masses.sum()),
                                 self.random.hypergeometric(50, 50, 49, COUNT))
        self.assertIn("fit-distribution", failed)

    def test_the_moments_are_those_of_each_sample(self):
        a, b = self.random.hypergeometric(50, 50, 49, (2, COUNT))
        text, _ = self.compare(PASS, a, b)
        self.assertIn(f"Mean {a.mean():.6g} {b.mean():.6g} "
                      f"Variance {a.var(ddof=1):.6g} {b.var(ddof=1):.6g}", text)

    def test_the_same_values_and_unlike_rounding_are_pointed_out(self):
        values = self.normals()
        self.assertIn(SAME_START, self.compare(PASS, values, values)[0])
        self.assertIn("round both alike", self.compare(FAIL, values.round(1), self.normals())[0])

    def test_a_tiny_sample_on_either_side_is_inconclusive(self):
        for sizes in [(5, COUNT), (COUNT, 5), (COUNT, 0)]:
            self.assertIn("needs 100 values",
                          self.compare(INCONCLUSIVE, *map(self.normals, sizes))[0])

    def test_misuse_is_refused(self):
        sample = self.file("sample", self.normals(200))
        for arguments, phrase in [
            (("fit", sample, "--against", "normal"), "give it with --law"),
            (("fit", sample, "--against", sample, "--law", "normal"), "not both"),
            (("fit", sample, "--against", sample, "--resolution", 24), "needs a law"),
            (("fit", "stdin", "--against", "stdin"), "one sample only"),
            (("calibrate", "pcg32", "--against", sample), "takes no seed"),
        ]:
            with self.subTest(phrase):
                done = run(*arguments)
                self.assertEqual(done.returncode, REFUSED)
                self.assertIn(phrase, " ".join(done.stderr.split()))

    @unittest.skipIf(SANITIZED, "purely statistical, and the other tests run the same code")
    def test_p_values_are_uniform_with_and_without_ties(self):
        counts = f"exec:{shlex.quote(PROGRAM)} generate poisson:mean=3 --seed {{seed}} --count 4096"
        for source in ["chacha20", counts]:
            done = run("calibrate", source, "--against", source, "--runs", 60, "--max-bytes",
                       "32KiB", "--alpha", 1e-3)
            self.assertEqual(done.returncode, PASS, done.stdout + done.stderr)


if __name__ == "__main__":
    unittest.main()
