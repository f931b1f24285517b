"""Rounded reals are tested on what their digits carry."""

import unittest

import numpy as np

import user
from judging import SANITIZED, FormTest, fitted, form, generator, printed

# Each of these notations would fail in a million values if it were taken at face value.
COUNT = 20_000 if SANITIZED else 1_000_000


def multiples(bits, count=COUNT):
    return generator().integers(0, 2**bits, count) / 2**bits


class Rounding(FormTest):
    def test_cells_that_hold_uneven_numbers_of_values(self):
        for bits, notation in [(15, "%.4f"), (16, "%.4g"), (20, "%f"), (24, "%.7f"), (53, "%.2g"),
                               (7, "%.2g"), (8, "%.2g")]:
            with self.subTest((bits, notation)):
                self.expect(user.PASS, form(printed(notation, multiples(bits))))

    def test_before_the_unevenness_is_allowed_for(self):
        for seed in range(1 if SANITIZED else 4):
            values = generator(seed).integers(0, 2**24, COUNT) / 2**24
            self.expect(user.PASS, form(printed("%f", values), "--only", "values"))

    def test_a_few_values_that_fit_a_narrow_source_by_chance(self):
        # The few cells that are counted at nine decimals happen to suit one with this seed.
        values = generator(4059844938941164343).integers(0, 2**53, 200_000, np.uint64) / 2**53
        self.expect(user.PASS, form(printed("%.9g", values)))

    def test_narrow_floats(self):
        halves = generator().random(COUNT).astype("f2")
        self.expect(user.PASS, form(halves.tobytes(), format="f16"), "half precision")
        self.expect(user.PASS, form(printed("%r", halves)), "half precision")
        singles = generator().random(COUNT).astype("f4").view("u4")
        self.expect(user.PASS, form((singles >> 16).astype("u2").tobytes(), format="bf16"))

    def test_singles_with_more_decimals_than_they_need(self):
        singles = generator().random(3000).astype("f4")
        for places in range(8, 19):
            with self.subTest(places):
                self.expect(user.PASS, form(printed(f"%.{places}f", singles)), "23 bits each")
        self.expect(user.PASS, form(printed("%.10f", multiples(32, 3000))), "32 bits each")

    def test_a_coarse_grid_is_not_taken_for_a_finer_one(self):
        for bits, notation in [(8, "%.4g"), (15, "%.14g")]:
            self.expect(user.PASS, form(printed(notation, multiples(bits, 3000))), f" {bits} bits")
        for bits, notation in [(8, "%.7f"), (32, "%.12f"), (48, "%.17f")]:
            self.expect(user.PASS, form(printed(notation, multiples(bits, 195))), f" {bits} bits")
        singles = (generator().integers(0, 2**15, 1000) / 32767).astype("f4")
        self.expect(user.PASS, form(printed("%.7f", singles)), "15 bits each")
        for seed in range(10):
            self.expect(user.PASS, form(printed("%.5f", generator(seed).random(300).astype("f2"))))

    def test_uniforms_on_the_grid_of_a_narrow_float(self):
        halves = multiples(11).astype("f2")
        self.expect(user.PASS, fitted(halves.tobytes(), "uniform", "f16"), "held to 11 bits")
        coarser = multiples(9, 20_000).astype("f2")
        self.expect(user.FAIL, fitted(coarser.tobytes(), "uniform", "f16"))
        self.expect(user.FAIL, fitted(np.sort(halves.reshape(-1, 2)).tobytes(), "uniform", "f16"))
        for notation in ["%r", "%.4f"]:
            given = fitted(printed(notation, multiples(8, 20_000)), "uniform")
            self.expect_advice_works(user.FAIL, given, "--resolution 8")

    def test_a_divisor_of_a_larger_grid(self):
        values = generator().integers(0, 2**15, 3000) / 32769
        self.expect(user.PASS, form(printed("%r", values)), "15 bits each")

    def test_bits_that_the_text_cannot_carry(self):
        self.expect(user.PASS, form(printed("%f", multiples(24)), "--bits", "24"), "cannot carry")

    def test_rounding_excuses_no_flaw(self):
        values = multiples(24, 20_000)
        self.expect(user.FAIL, form(printed("%f", values**1.2)))
        self.expect(user.FAIL, form(printed("%f", np.repeat(values, 2))))


if __name__ == "__main__":
    unittest.main()
