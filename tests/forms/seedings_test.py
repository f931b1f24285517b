"""`seeding=reference` and `seeding=numpy` give what the real implementations give."""

import json
import random
import unittest
from pathlib import Path

import numpy as np

from ports import AWKWARD_SEEDS, generated, reported, run, sampled

COUNT = 2000


class Seedings(unittest.TestCase):
    def test_recorded_answers(self):
        cases = json.loads(Path(__file__).with_name("seedings.json").read_text())["cases"]
        self.assertGreater(len(cases), 30)
        for case in cases:
            for seed, expected in sampled(reversed(case["seeds"].items())):
                with self.subTest(case["spec"], seed=seed):
                    values = generated(case["spec"], COUNT, seed)
                    self.assertEqual([values[0], values[1], values[-1]], expected)

    def test_the_value_that_the_cpp_standard_requires(self):
        self.assertEqual(generated("mt19937:seeding=reference", 10000, 5489)[-1], 4123659995)

    def test_published_values_of_msvc(self):
        self.assertEqual(generated("msvc-rand:seeding=reference", 10),
                         [41, 18467, 6334, 26500, 19169, 15724, 11478, 29358, 26962, 24464])

    def test_python(self):
        for seed in sampled(AWKWARD_SEEDS):
            real = random.Random(seed)
            self.assertEqual(generated("python-random:seeding=reference", COUNT, seed),
                             [real.getrandbits(32) for _ in range(COUNT)], seed)

    def test_numpy(self):
        for name, real in {"mt19937": np.random.MT19937, "pcg64": np.random.PCG64,
                           "pcg64-dxsm": np.random.PCG64DXSM, "sfc64": np.random.SFC64,
                           "philox4x64": np.random.Philox}.items():
            for seed in sampled((2**64 - 1, 2**32, 0)):
                with self.subTest(name, seed=seed):
                    self.assertEqual(generated(f"{name}:seeding=numpy", COUNT, seed),
                                     real(seed).random_raw(COUNT).tolist())

    def test_sfc64_discards_twelve_values_from_a_state_full_of_the_seed(self):
        real = np.random.SFC64()
        for seed in (0, 2**64 - 1):
            real.state = {**real.state, "state": {"state": np.array([seed] * 3 + [1], "u8")}}
            self.assertEqual(generated("sfc64:seeding=reference", COUNT, seed),
                             real.random_raw(12 + COUNT).tolist()[12:])

    def test_pcg64_dxsm_steps_before_and_after_it_adds_the_seed(self):
        real = np.random.PCG64DXSM()
        real.state = {**real.state, "state": {"state": 2 * 54 + 1 + 42, "inc": 2 * 54 + 1}}
        self.assertEqual(generated("pcg64-dxsm:seeding=reference,stream=54", COUNT, 42),
                         real.random_raw(1 + COUNT).tolist()[1:])

    def test_a_seed_that_ruins_the_reference_code_ruins_ours(self):
        self.assertEqual(generated("xorshift32:seeding=reference", 3, 0), [0, 0, 0])
        self.assertNotIn(0, generated("xorshift32", 3, 0))

    def test_seedings_that_do_not_exist_are_refused(self):
        for spec, phrase in {"well512a:seeding=reference": "give state=",
                             "glibc-rand:seeding=numpy": "reference",
                             "mt19937:seeding=other": "hashed, reference, numpy"}.items():
            done = run("generate", spec, "--count", 1)
            self.assertEqual(done.returncode, 2, spec)
            self.assertIn(phrase, done.stderr.decode())

    def test_periods(self):
        periods = {"glibc-rand": 2**31 * (2**31 - 1), "msvc-rand": 2**31, "java-random": 2**48,
                   "v8-math-random": 2**128 - 1, "xoshiro128**": 2**128 - 1,
                   "xoroshiro128**": 2**128 - 1, "wyrand": 2**64}
        for name, period in sampled(periods.items()):
            status, report = reported("analyze", name)
            self.assertEqual(status, 0, name)
            self.assertIn(str(period), json.dumps(report), name)


if __name__ == "__main__":
    unittest.main()
