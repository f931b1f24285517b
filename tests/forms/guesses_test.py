"""No verdict is about our guess, and the advice that stands in for one works."""

import base64
import bz2
import gzip
import io
import json
import lzma
import pickle
import shlex
import subprocess
import tarfile
import tempfile
import unittest
from pathlib import Path

import numpy as np

import user
from forms import lines
from judging import PROGRAM, FormTest, fitted, form, generator, printed


def words(bits, count=4000, kind="u8"):
    return generator().integers(0, 2**bits, count, np.uint64).astype(kind)


def npy_of(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


def tar_of(content):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w") as archive:
        member = tarfile.TarInfo("words")
        member.size = len(content)
        archive.addfile(member, io.BytesIO(content))
    return file.getvalue()


class ReadRight(FormTest):
    def test_stamps_counters_and_constants_are_no_values(self):
        for other in [lambda i: 1714560000 + i // 150, lambda i: i % 256, lambda i: 7]:
            rows = [f"{other(i)},{word}" for i, word in enumerate(words(32, 1000))]
            self.expect(user.PASS, form(lines(rows)), "column 2: 32-bit integers")

    def test_a_column_that_may_be_stuck_is_mentioned(self):
        for line, name in [("{i},255,{w}", "Column 2"), ("n={i} rng=255 adc={w}", "'rng'"),
                           ('{{"rng": 255, "adc": {w}}}', "'rng'")]:
            rows = lines([line.format(i=i, w=w) for i, w in enumerate(words(32, 1000))])
            self.expect(user.PASS, form(rows), f"{name} never changes")
        self.expect(user.PASS, form(lines([f"{i},{w}" for i, w in enumerate(words(32, 1000))])),
                    without=["left out"])

    def test_a_first_line_that_counts_the_values(self):
        for count in [200, 20_000]:
            normals = printed("%r", generator().normal(size=count))
            self.expect(user.PASS, fitted(b"%d\n" % count + normals, "normal"), f"Values {count} ")
            self.expect(user.FAIL, fitted(b"150\n" + normals, "normal"), "as far out as 150")
        rolls = printed("%d", generator().integers(1, 7, 600))
        self.expect(user.PASS, form(b"600\n" + rolls), "taken for the number of values")

    def test_the_header_of_pandas_is_no_value(self):
        table = b"0\n" + printed("%r", generator().normal(100, 5, 300))
        self.expect(user.PASS, fitted(table, "normal:mu=100,sigma=5"), "Values 300 ", "pandas")

    def test_digits(self):
        digits = lines(["".join(map(str, generator().integers(0, 10, 5000)))])
        self.expect(user.PASS, form(digits), "digits", "5000 values")
        self.expect(user.PASS, form(digits, "--range", "0..9"), "5000 values")
        self.expect(user.PASS, fitted(digits, "uniform-int:min=0,max=9"), "Values 5000 ")
        self.expect(user.FAIL, form(digits.replace(b"77", b"71")), "7")

    def test_padded_codes_and_flips(self):
        self.expect(user.PASS, form(printed("%06d", generator().integers(0, 10**6, 2000))),
                    "codes of 6 digits")
        flips = printed("%02d", generator().random(2000) < 0.3)
        self.expect(user.PASS, fitted(flips, "bernoulli:p=0.3"), "Values 2000 ")

    def test_signs(self):
        signs = printed("%d", generator().choice([-1, 1], 5000))
        self.expect(user.PASS, form(signs), "all -1 or 1")
        self.expect(user.FAIL, form(signs, "--range", "-1..1"), "leave out --range", "0 occurs")

    def test_one_sample_a_byte(self):
        for bits in [1, 4]:
            self.expect_advice_works(user.PASS, form(words(bits, 50_000, "u1").tobytes()),
                                     "taken as bytes", f"--bits {bits}")


class Questions(FormTest):
    def test_narrow_words(self):
        for content in [printed("%d", words(15)), printed("%d", words(31)),
                        printed("%x", words(30)), words(12, kind="u2").tobytes(),
                        words(31, kind=">u4").tobytes(), words(48).tobytes()]:
            self.expect_advice_works(user.REFUSED, form(content), "--bits")

    def test_a_range_is_not_the_extremes_of_the_first_values(self):
        for low, high in [(0, 999_999), (1, 49), (-3, 3), (-1000, 1000), (100_000, 999_999)]:
            with self.subTest((low, high)):
                values = generator().integers(low, high, 60_000, endpoint=True)
                self.expect_advice_works(user.REFUSED, form(printed("%d", values)),
                                         f"--range {low}..{high}")

    def test_a_range_of_few_values_is_not_rounded_away(self):
        for low, high, count in [(1, 365, 500), (10, 99, 500), (1, 49, 300)]:
            values = np.append(generator().integers(low, high + 1, count), [low, high])
            self.expect(user.REFUSED, form(printed("%d", values)), f"--range {low}..{high}.")

    def test_values_with_gaps_are_offered_no_range_of_their_own(self):
        for width in [2, 5]:
            rolls = generator().integers(1, 7, (600, width)) @ 10**np.arange(width)
            self.expect_advice_works(user.REFUSED, form(printed("%d", rolls)), "--range 1..6")
        tens = printed("%d", 10 * generator().integers(0, 10, 1000))
        self.expect(user.REFUSED, form(tens), "steps of 10", without=["0..90."])

    def test_samples_in_a_part_of_their_words(self):
        high = words(12, 30_000, "u2") << 4
        extended = words(8, kind="i1").astype("i4").view("u4")
        for content, bits in [(high.tobytes(), "4..15"), (printed("%d", high), "4..15"),
                              (printed("%02x", extended), "0..7")]:
            self.expect_advice_works(user.REFUSED, form(content), f"--take-bits {bits}")
        self.expect_advice_works(user.FAIL, form(high.tobytes(), format="u32"), "u16")
        self.expect(user.FAIL, form(printed("%d", high), "--bits", "16"))

    def test_a_die_without_a_six_is_not_taken_for_one_of_five_faces(self):
        rolls = printed("%d", generator().integers(1, 6, 3000))
        self.expect(user.REFUSED, form(rolls), "If other values should occur too")
        self.expect(user.FAIL, form(rolls, "--range", "1..6"), "6 occurs in 0 of 3000 values")

    def test_a_bias_is_not_taken_for_another_range(self):
        biased = np.packbits(generator().random(32 * 70_000) < 0.7).view("u4")
        for given in [form(biased.tobytes()), form(printed("%d", biased))]:
            self.expect(user.FAIL, given, "Biased bits", without=["--range"])
        self.expect(user.REFUSED, form(printed("%d", words(8) % 200)), "--range 0..199")

    def test_modulo_bias_is_counted_for_the_engine_that_is_named(self):
        remainders = words(32, 20_000) % 3_000_000_000
        favoured = np.count_nonzero(remainders < 2**32 - 3_000_000_000)
        given = fitted(printed("%d", remainders), "uniform-int:min=0,max=2999999999")
        self.expect(user.FAIL, given,
                    f"W = 2^32: one of the 1294967296 lowest values occurs in {favoured} of 20000")

    def test_integers_that_were_saved_as_floats(self):
        self.expect_advice_works(user.REFUSED, form(printed("%.18e", words(64, 1000))), "53 bits")
        doubles = [int(float(word)) for word in words(64, 1000)]
        self.expect_advice_works(user.REFUSED, form(lines([str(w) for w in doubles])), "53 bits")
        self.expect(user.REFUSED, form(printed("%d", words(64) // 10**5 * 10**5)), "all end in 0")

    def test_lottery_draws(self):
        random = generator()
        draws = [(random.permutation(49)[:6] + 1).tolist() for _ in range(2000)]
        records = [{"draw": i, "balls": draw} for i, draw in enumerate(draws)]
        for content in [lines([" ".join(map(str, draw)) for draw in draws]), npy_of(draws),
                        json.dumps(draws).encode(), json.dumps(records).encode(),
                        lines([json.dumps(record) for record in records]),
                        lines([f"draw {i}: " + " ".join(map(str, draw))
                               for i, draw in enumerate(draws)])]:
            self.expect_advice_works(user.REFUSED, form(content, "--range", "1..49"), "lottery")
        ordered = lines([" ".join(map(str, sorted(draw))) for draw in draws])
        self.expect(user.FAIL, form(ordered, "--range", "1..49", "--column", "1"), "were sorted")

    def test_a_matrix_with_a_column_of_stamps(self):
        values = words(32, kind="u4")
        table = np.stack([np.arange(4000, dtype="u4"), values], axis=1)
        self.expect_advice_works(user.REFUSED, form(npy_of(table)), "--column 2")
        self.expect(user.PASS, form(npy_of(values.reshape(-1, 4))))

    def test_a_configuration_has_keys_for_the_flags(self):
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / "steps").write_bytes(printed("%d", generator().integers(-3, 3, 3000)))
            for key, status in [("", user.REFUSED), ('range = "-3..2"', user.PASS),
                                ('range = "-3..3"', user.FAIL), ("take_bits = 0", user.PASS)]:
                (Path(folder) / "rngscope.toml").write_text(
                    f'baseline = false\n[[source]]\nspec = "file:steps"\n{key}\n')
                done = subprocess.run([PROGRAM, "check"], cwd=folder, text=True,
                                      stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
                self.assertEqual(done.returncode, status, done.stdout)
                self.assertEqual("a flag is a key" in " ".join(done.stdout.split()), not key)

    def test_containers_that_we_do_not_open(self):
        self.expect(user.REFUSED, form(pickle.dumps(words(32))), "pickle", "numpy.save")
        content = printed("%d", words(32))
        for packed, cause in [(bz2.compress(content, 1), "bzip2"), (lzma.compress(content), "xz"),
                              (tar_of(content), "tar archive")]:
            with self.subTest(cause), tempfile.TemporaryDirectory() as folder:
                advice = self.expect(user.REFUSED, form(packed), cause).text.split("read it with")
                (Path(folder) / "PATH").write_bytes(packed)
                source = shlex.split(advice[1])[0].rstrip(",")
                subprocess.run([PROGRAM, "test", source, "--quiet"], cwd=folder, check=True)


class Explanations(FormTest):
    def test_a_relation_that_holds_for_every_third_roll(self):
        rolls = generator().integers(1, 7, (150, 3))
        self.expect(user.PASS, form(printed("%d", rolls.ravel())))
        rolls[:, 2] = (rolls[:, 0] + rolls[:, 1]) % 6 + 1
        self.expect(user.FAIL, form(printed("%d", rolls.ravel())), "x[n] - x[n-2] - x[n-1] is 1")

    def test_copies_are_no_function_of_an_earlier_value(self):
        twice = form(printed("%d", np.repeat(words(32, 15_000), 2)), command="identify")
        text = user.run(PROGRAM, twice).text
        self.assertIn("at lag 1", text)
        self.assertNotIn("function of", text)


class DeclaredFormats(FormTest):
    def test_are_tested_as_declared_with_the_hint_first(self):
        for content, hint in [(words(31, kind="u4").tobytes(), "--bits 31"),
                              (words(15, kind="u4").tobytes(), "--bits 15"),
                              (words(31, kind=">u4").tobytes(), "u32be"),
                              (words(1, 50_000, "u1").tobytes(), "u8"),
                              ((words(27, kind="u4") << 5).tobytes(), "--take-bits 5..31"),
                              (generator().random(4000).tobytes(), "f64"),
                              (base64.encodebytes(words(32, kind="u4").tobytes()), "base64")]:
            with self.subTest(hint):
                given = form(content, format="u32")
                self.expect_advice_works(user.FAIL, given)
                self.assertIn(hint, user.run(PROGRAM, given).text.split("Read as")[0])

    def test_floats_of_another_kind(self):
        uniforms, normals = generator().random(4000), generator().normal(size=4000)
        self.expect_advice_works(user.REFUSED, form(uniforms.tobytes(), format="f32"))
        self.expect_advice_works(user.REFUSED, form(uniforms.byteswap().tobytes(), format="f64"))
        for stored in [normals.astype("f4"), normals.byteswap()]:
            self.expect_advice_works(user.FAIL, fitted(stored.tobytes(), "normal", "f64"))
        self.expect_advice_works(user.REFUSED, fitted(normals.tobytes(), "normal"))

    def test_records_and_joined_words_are_pointed_out(self):
        records = np.stack([np.arange(4000, dtype="u4"), words(32, kind="u4")], axis=1)
        self.expect(user.FAIL, form(records.tobytes(), format="u32"), "byte 3 of every 8")
        self.expect(user.PASS, form(records[:, 1].tobytes(), format="u32"), without=["records"])
        for notation, status in [("%x", user.FAIL), ("%02x", user.PASS)]:
            joined = printed(notation, words(8)).replace(b"\n", b"")
            outcome = self.expect(status, form(joined))
            self.assertEqual("padded, as with %02x" in outcome.text, status == user.FAIL)

    def test_a_compressed_file_is_pointed_out(self):
        text = form(gzip.compress(printed("%d", words(32, 100_000))), format="u32")
        self.expect(user.FAIL, text, "compressed with gzip", "else leave out the format")
        self.expect(user.PASS, form(text.content))


if __name__ == "__main__":
    unittest.main()
