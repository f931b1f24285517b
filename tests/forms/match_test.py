"""`match` finds the first difference, and says what kind of difference it is."""

import random
import tempfile
import unittest
from pathlib import Path

import numpy as np

from ports import reported, run, text_of

TWISTER = "mt19937:seeding=reference"
# NumPy's legacy seeding is that of std::mt19937.
WORDS = np.random.RandomState(1).randint(0, 2**32, 1000, "u4").tolist()
WIDE = np.random.PCG64(1).random_raw(500).tolist()
SWAPPED = np.array(WORDS, "u4").byteswap().tolist()


def compared(values, *flags, reference=TWISTER):
    return reported("match", reference, "stdin", *flags, content=text_of(values))


def remarks(report):
    return " ".join(report["match"]["remarks"])


def xoshiro128(state, count, rotation):
    """xoshiro128**, whose right rotation is 11."""
    def rotl(x, by):
        return (x << by | x >> 32 - by) % 2**32

    a, b, c, d = state
    for _ in range(count):
        yield rotl(b * 5 % 2**32, 7) * 9 % 2**32
        a, b, c, d = a ^ d ^ b, b ^ c ^ a, c ^ a ^ (b << 9) % 2**32, rotl(d ^ b, rotation)


class Differences(unittest.TestCase):
    def test_equal_values_pass_in_any_notation(self):
        words = np.array(WORDS, "<u4")
        for content in (text_of(WORDS), text_of(words.view("<i4")), words.tobytes()):
            status, report = reported("match", TWISTER, "stdin", content=content)
            self.assertEqual((status, report["first_difference"]), (0, None))
            self.assertEqual(report["match"]["equal_values"], len(WORDS))

    def test_the_first_difference_is_counted_from_one(self):
        for place in (1, 624, 1000):
            values = list(WORDS)
            values[place - 1] ^= 1
            status, report = compared(values)
            self.assertEqual((status, report["first_difference"]), (1, place))
            self.assertEqual(report["match"]["reference_value"], str(WORDS[place - 1]))
            self.assertEqual(report["match"]["source_value"], str(values[place - 1]))

    def test_a_wrong_rotation(self):
        reference = "xoshiro128**:state=1/2/3/4"
        right, wrong = (list(xoshiro128((1, 2, 3, 4), 500, by)) for by in (11, 12))
        self.assertEqual(compared(right, reference=reference)[0], 0)
        status, report = compared(wrong, reference=reference)
        self.assertEqual((status, report["first_difference"]), (1, 4))
        self.assertEqual(report["match"]["likeness"], [])

    def test_each_likeness_is_named_and_can_be_allowed(self):
        pcg = "pcg64:seeding=numpy"
        halves = [half for word in WIDE for half in (word % 2**32, word >> 32)]
        joined = [high << 32 | low for high, low in zip(WORDS[::2], WORDS[1::2])]
        for reference, values, likeness, phrase in (
                (TWISTER, WORDS[3:], ["shifted"], "value 1 is the reference's value 4"),
                (TWISTER, [5, 6] + WORDS, ["shifted"], "value 3 is the reference's value 1"),
                (TWISTER, SWAPPED, ["byte-swapped"], "bytes swapped"),
                (TWISTER, SWAPPED[5:], ["shifted", "byte-swapped"], "reference's value 6"),
                (TWISTER, [word >> 1 for word in WORDS], ["truncated"], "high 31 bits"),
                (pcg, [word % 2**32 for word in WIDE], ["truncated"], "low 32 bits"),
                (pcg, halves, ["halved"], "the low half first"),
                (TWISTER, joined, ["halved"], "the high half first"),
                (TWISTER, [word / 2**32 for word in WORDS], ["floats"], "scaled to [0, 1]"),
                (pcg, np.random.default_rng(1).random(500).tolist(), ["floats"], "scaled")):
            with self.subTest(phrase):
                status, report = compared(values, reference=reference)
                self.assertEqual((status, report["first_difference"]), (1, 1))
                self.assertEqual(report["match"]["likeness"], likeness)
                self.assertIn(phrase, remarks(report))
                flags = [word for kind in likeness for word in ("--allow", kind)]
                self.assertIn(" ".join(flags), remarks(report))
                self.assertEqual(compared(values, *flags, reference=reference)[0], 0)

    def test_allowing_one_thing_allows_nothing_else(self):
        self.assertEqual(compared(SWAPPED[5:], "--allow", "shifted")[0], 1)
        values = SWAPPED[:800] + [7] + SWAPPED[801:]
        status, report = compared(values, "--allow", "byte-swapped")
        self.assertEqual((status, report["first_difference"]), (1, 801))

    def test_a_value_that_is_left_out(self):
        _, report = compared(WORDS[:700] + WORDS[701:])
        self.assertIn("At value 701 the source leaves out 1 value", remarks(report))

    def test_differences_in_one_bit(self):
        _, report = compared([word ^ (word >> 9 & 4) for word in WORDS])
        self.assertIn("only in bit 2", remarks(report))

    def test_the_doubles_of_a_runtime_need_no_flag(self):
        real = random.Random(1)
        doubles = [real.random() for _ in range(500)]
        reference = "python-random:seeding=reference"
        self.assertEqual(compared(doubles, reference=reference)[0], 0)
        self.assertEqual(compared([f"{x:.8g}" for x in doubles], reference=reference)[0], 0)
        doubles[400] += 2**-53
        self.assertEqual(compared(doubles, reference=reference)[1]["first_difference"], 401)

    def test_the_right_seeding_is_suggested(self):
        real = random.Random(1)
        for values, spec in ((WORDS, TWISTER),
                             (np.random.MT19937(1).random_raw(500), "mt19937:seeding=numpy"),
                             ([real.getrandbits(32) for _ in range(500)], "python-random")):
            status, report = compared(values, reference="mt19937")
            self.assertEqual(status, 1)
            self.assertIn(f"seeded as {spec}", remarks(report))


class Seeds(unittest.TestCase):
    @staticmethod
    def port(seed):
        """A port that gives the first state of Java's LCG, in the shell's 64-bit arithmetic."""
        return f"exec:bash -c 'echo $(( (({seed} ^ 25214903917) * 25214903917 + 11) >> 16" \
               " & 0xffffffff ))'"

    def test_awkward_seeds_are_tried(self):
        status, report = reported("match", "java-random:seeding=reference", self.port("{seed}"))
        self.assertEqual(status, 0)
        self.assertLessEqual({0, 2**31, 2**32, 2**63, 2**64 - 1},
                             set(map(int, report["match"]["seeds"])))

    def test_a_port_that_loses_the_high_bits_of_its_seed(self):
        command = ("match", "java-random:seeding=reference", self.port("({seed} & 0xffffffff)"))
        status, report = reported(*command)
        self.assertEqual(status, 1)
        self.assertEqual(min(map(int, report["match"]["differing_seeds"])), 2**32)
        self.assertEqual(reported(*command, "--seed-bits", 32)[0], 0)


class Inputs(unittest.TestCase):
    def test_count_limits_the_comparison(self):
        status, report = compared(WORDS[:500] + [7] * 500, "--count", 500)
        self.assertEqual((status, report["match"]["equal_values"]), (0, 500))

    def test_too_few_values_are_no_pass(self):
        for values, flags, phrase in ((WORDS, ["--count", 1001], "1000 of the 1001 values"),
                                      ([], [], "The source gave no values")):
            _, report = compared(values, *flags)
            self.assertEqual(report["verdict"], "inconclusive")
            self.assertIn(phrase, str(report))

    def test_a_file_as_the_reference(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "expected.txt")
            path.write_bytes(text_of(WORDS[:5]))
            self.assertEqual(reported("match", f"file:{path}", TWISTER)[0], 0)
            self.assertEqual(reported("match", f"file:{path}", TWISTER, "--seed", 2)[0], 1)

    def test_errors(self):
        for arguments, phrase in ((["stdin", "stdin"], "one side only"),
                                  ([TWISTER], "SOURCE is required"),
                                  ([TWISTER, "exec:false {seed}"], "exited with status 1"),
                                  ([TWISTER, TWISTER, "--count", 0], "--count"),
                                  ([TWISTER, TWISTER, "--allow", "any"], "byte-swapped")):
            done = run("match", *arguments)
            self.assertEqual(done.returncode, 2, arguments)
            self.assertIn(phrase, done.stderr.decode())


if __name__ == "__main__":
    unittest.main()
