"""`identify` names a generator when, and only when, one state of it gives the whole input."""

import random
import unittest
from itertools import accumulate

import numpy as np

from ports import generated, reported, run, sampled, text_of

# The other searches take most of the time, and play no part in naming.
QUICK = ("--only", "cycle")


def identified(values, *flags):
    status, report = reported("identify", "stdin", *flags, content=text_of(values))
    if status != 0:
        raise AssertionError(report)
    return report


def named(report):
    return [entry for entry in report["structure"] or [] if entry["kind"] == "generator"]


def lcg(m, a, c, count):
    return list(accumulate(range(count), lambda x, _: (a * x + c) % m, initial=12345))[1:]


def doubles(words, bits):
    return [(word >> max(bits - 53, 0)) / 2**min(bits, 53) for word in words]


class Names(unittest.TestCase):
    def expect(self, name, values, flags=QUICK):
        found = named(identified(values, *flags))
        self.assertEqual([entry["name"] for entry in found], [name])
        self.assertGreater(found[0]["predicted"], 0)
        return found[0]

    def test_integers_and_the_values_that_follow_them(self):
        for name, count in sampled({
                "mt19937": 640, "mt19937-64": 328, "glibc-rand": 250, "msvc-rand": 12,
                "java-random": 10, "drand48": 50, "dotnet-random": 60, "go-math-rand": 612,
                "v8-math-random": 70, "splitmix64": 6, "xorshift32": 12, "xorshift64": 12,
                "xorshift128": 20, "taus88": 20, "lfsr113": 20, "lfsr258": 32, "well512a": 48,
                "well1024a": 80, "xoroshiro128-engine": 20, "xoshiro256-engine": 32,
                "xorshift128+": 160, "xoroshiro128+": 160, "xoshiro256+": 320, "randu": 32,
                "minstd": 32, "minstd0": 32}.items()):
            with self.subTest(name):
                values = generated(name, count + 100)
                found = self.expect(name, values[:count])
                self.assertEqual(generated(found["spec"], count + 100), values)

    def test_doubles(self):
        for spec, bits, count in sampled((
                ("mt19937", 32, 700), ("mt19937-64", 64, 700), ("drand48", 48, 100),
                ("v8-math-random", 52, 100), ("v8-math-random:output=53", 53, 100),
                ("v8-math-random:output=sum", 53, 1500), ("splitmix64", 64, 100),
                ("xorshift128+", 64, 1500), ("xoroshiro128+", 64, 1500), ("xoshiro256+", 64, 4000),
                ("glibc-rand", 31, 250), ("msvc-rand", 15, 12), ("taus88", 32, 20))):
            with self.subTest(spec):
                self.expect(spec.split(":")[0], doubles(generated(spec, count), bits))

    def test_python_and_numpy(self):
        real = random.Random(2**40)
        self.expect("python-random", [real.random() for _ in range(700)])
        self.expect("mt19937", [real.getrandbits(32) for _ in range(5000)], flags=())
        self.expect("python-random", np.random.RandomState(3).rand(700).tolist())

    def test_dotnets_doubles(self):
        self.expect("dotnet-random",
                    [x * (1 / (2**31 - 1)) for x in generated("dotnet-random", 60)])

    def test_javas_doubles(self):
        states = lcg(2**48, 0x5deece66d, 11, 40)
        found = self.expect("java-random", [((high >> 22 << 27) + (low >> 21)) / 2**53
                                            for high, low in zip(states[::2], states[1::2])])
        self.assertEqual(found["state"], "12345")
        self.assertIn("Known against it: the state has 48 bits", found["description"])

    def test_v8_from_the_middle_of_a_block(self):
        self.expect("v8-math-random", doubles(generated("v8-math-random", 300)[37:], 52))

    def test_unknown_parameters(self):
        for m, a, c in ((2**32, 1664525, 1013904223), (2**61 - 1, 437799614237992725, 7),
                        (1000003, 4093, 150889)):
            with self.subTest(m=m):
                values = lcg(m, a, c, 300)
                found = self.expect("lcg", values[:100])
                self.assertIn(f"a={a},c={c}", found["parameters"])
                self.assertEqual(generated(found["spec"], 300), values)
        found = self.expect("xorshift", generated("xorshift:a=5,b=9,c=7", 100))
        self.assertIn("a=5,b=9,c=7", found["parameters"])

    def test_a_xorshift_that_shifts_right_first(self):
        def step(x, _):
            x ^= x >> 12
            x ^= (x << 25) % 2**64
            return x ^ x >> 27

        values = list(accumulate(range(200), step, initial=88172645463325252))
        found = self.expect("xorshift", values[:100])
        self.assertIn("first=right", found["parameters"])
        self.assertEqual(generated(found["spec"], len(values)), values)


class NoName(unittest.TestCase):
    def test_sound_generators(self):
        count = 5000
        inputs = [np.random.default_rng(1).random(count).tolist(),
                  np.random.SFC64(1).random_raw(count).tolist()]
        inputs += [generated(name, count) for name in
                   ("chacha20", "pcg32", "xoshiro256**", "xoshiro128++", "wyrand")]
        for values in sampled(inputs):
            self.assertEqual(named(identified(values, *QUICK)), [])

    def test_a_constant_source(self):
        self.assertEqual(named(identified([0xdeadbeef] * 1000, *QUICK, "--bits", 32)), [])

    def test_a_stream_that_changes(self):
        values = generated("mt19937", 1000) + generated("mt19937", 1000, seed=2)
        report = identified(values, *QUICK)
        self.assertEqual(named(report), [])
        self.assertIn("The first 1000 values are those of mt19937, but value 1001 is not",
                      str(report))

    def test_too_few_values(self):
        real = random.Random(1)
        for values in (generated("mt19937", 300), [real.random() for _ in range(300)]):
            report = identified(values, *QUICK)
            self.assertEqual(named(report), [])
            self.assertIn("With 300 values, the input is too short to tell whether it comes from "
                          "mt19937 (which takes 640)", str(report))

    def test_too_few_values_of_unknown_range(self):
        done = run("identify", "stdin", content=text_of(generated("glibc-rand", 100)))
        self.assertEqual(done.returncode, 2)
        self.assertIn("glibc-rand (which takes 250)", done.stderr.decode())


if __name__ == "__main__":
    unittest.main()
