"""`fit` on rows: NumPy's and Python's samplers pass, and known mistakes fail and are named."""

import io
import json
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np

import user
from forms import lines
from judging import PROGRAM, SANITIZED, FormTest, fitted, form, generator

NORMAL = "multivariate-normal:mean=1/2/3,cov=1/.5/0/.5/2/-.9/0/-.9/1"
COVARIANCE = [[1, .5, 0], [.5, 2, -.9], [0, -.9, 1]]


def text(rows, notation="%d", separator=" "):
    return lines([separator.join(notation % x for x in row) for row in np.asarray(rows).tolist()])


def npy(array):
    file = io.BytesIO()
    np.save(file, np.ascontiguousarray(array))
    return file.getvalue()


def pandas_csv(rows):
    header = "," + ",".join(map(str, range(rows.shape[1])))
    return lines([header] + [f"{i}," + ",".join(map(str, row)) for i, row in enumerate(rows)])


def decks(n, count, seed=1):
    return generator(seed).permuted(np.tile(np.arange(n), (count, 1)), axis=1)


def swapped(n, count, partners):
    """Decks in which each place, from the last down, swaps with `partners(place)`."""
    rows, every = np.tile(np.arange(n), (count, 1)), np.arange(count)
    for place in range(n - 1, 0, -1):
        other = partners(place)
        rows[every, other], rows[:, place] = rows[:, place].copy(), rows[every, other]
    return rows


def unit(points):
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def normals(count, covariance=COVARIANCE):
    return generator().multivariate_normal([1, 2, 3], covariance, count, method="cholesky")


def report_of(content, law, *flags):
    done = subprocess.run([PROGRAM, "fit", "stdin", "--law", law, "--json", "-", *flags],
                          input=content, capture_output=True)
    assert done.stdout, done.stderr
    return json.loads(done.stdout)


class RowTest(FormTest):
    def passes(self, content, law, count):
        report = report_of(content, law)
        self.assertEqual((report["verdict"], report["fit"]["count"]), ("pass", count), law)
        self.assertNotIn("causes", report["fit"])

    def fails(self, content, law, *tests, cause=None):
        report = report_of(content, law)
        failed = {result["test"] for result in report["results"] if result["verdict"] == "fail"}
        self.assertEqual(report["verdict"], "fail")
        self.assertLessEqual(set(tests), failed)
        if cause:
            self.assertIn(cause, " ".join(report["fit"].get("causes", [])))
        return report


class Permutations(RowTest):
    def test_sound_shuffles_pass(self):
        for n, count in [(3, 5000), (8, 5000), (52, 1000), (1500, 40)]:
            self.passes(npy(decks(n, count)), f"permutation:n={n}", count)
        dice, deck = random.Random(1), list(range(1, 11))
        self.passes(lines([dice.shuffle(deck) or str(deck) for _ in range(2000)]),
                    "permutation:n=10", 2000)

    @unittest.skipIf(SANITIZED, "slow, and 1500 items take the same paths")
    def test_one_row_of_a_million(self):
        self.passes(npy(decks(10**6, 1)), "permutation:n=1000000", 1)

    def test_forms_of_the_same_rows_give_the_same_statistics(self):
        def values(content):
            return [r.get("value") for r in report_of(content, "permutation:n=6")["results"]]

        rows = decks(6, 500)
        names = np.array(["ant", "bee", "cat", "dog", "eel", "fox"])
        expected = values(npy(rows))
        for content in [text(rows + 1), pandas_csv(rows), json.dumps(rows.tolist()).encode(),
                        text(names[rows], "%s", ","), text(rows + 65, "%c", ""), text(10 * rows),
                        text(rows.reshape(-1, 1)), npy(rows.astype("u1"))]:
            self.assertEqual(values(content), expected, content[:40])

    def test_item_by_position_is_pearsons_statistic_scaled(self):
        rows = decks(6, 3000)
        counts = np.array([np.bincount(place) for place in rows.T])
        value = next(r["value"] for r in report_of(npy(rows), "permutation:n=6")["results"]
                     if r["statistic"] == "item by position")
        self.assertAlmostEqual(value, ((counts - 500)**2 / 500).sum() * 5 / 6)

    def test_swapping_with_any_card(self):
        dice = generator()
        self.fails(npy(swapped(5, 4000, lambda _: dice.integers(0, 5, 4000))), "permutation:n=5",
                   "fit-positions", "fit-orders", cause="swap with any of the n")

    def test_sattolo(self):
        dice = generator()
        self.fails(npy(swapped(8, 500, lambda place: dice.integers(0, place, 500))),
                   "permutation:n=8", "fit-cycles", cause="Sattolo")

    def test_a_modulo_draw(self):
        dice = generator()
        self.fails(npy(swapped(12, 2500, lambda place: dice.integers(0, 16, 2500) % (place + 1))),
                   "permutation:n=12", "fit-positions", cause="4 bits, modulo")

    def test_a_random_comparator(self):
        dice = random.Random(1)

        class Card(int):
            def __lt__(self, other):
                return dice.random() < 0.5

        self.fails(text([sorted(map(Card, range(6))) for _ in range(1500)]), "permutation:n=6",
                   "fit-positions", cause="It looks like sorting with a random comparator")

    def test_rotations_fill_every_position_evenly_and_still_fail(self):
        rows = (np.arange(8) + generator().integers(0, 8, (1000, 1))) % 8
        self.fails(npy(rows), "permutation:n=8", "fit-neighbours", cause="only rotated")

    def test_rows_that_depend_on_the_row_before(self):
        rows = decks(6, 2000)
        rows[1::10] = rows[::10, ::-1]
        self.fails(npy(rows), "permutation:n=6", "fit-serial")

    def test_a_short_seed_shows_in_duplicates(self):
        rows = decks(20, 2**14)[generator(2).integers(0, 2**14, 2000)]
        fit = self.fails(npy(rows), "permutation:n=20", "fit-duplicates")["fit"]
        self.assertEqual(fit["duplicates"], 2000 - len(np.unique(rows, axis=0)))
        self.assertAlmostEqual(fit["implied_bits"], 14, delta=0.5)

    def test_an_item_twice(self):
        rows = decks(5, 300)
        rows[99] = [0, 1, 1, 3, 4]
        self.expect(user.FAIL, fitted(text(rows), "permutation:n=5"), "fit-range",
                    "row 100 has the same item in places 2 and 3")

    def test_a_pass_claims_no_number_of_bits(self):
        self.expect(user.PASS, fitted(text(decks(20, 300)), "permutation:n=20"),
                    without=["Random bits"])

    def test_tests_of_single_values_point_here(self):
        for content in [text(decks(8, 500)), npy(decks(8, 500))]:
            for given in [form(content), fitted(content, "uniform-int:min=0,max=7")]:
                self.expect(user.REFUSED, given, "--law permutation:n=8")
        numbered = text(np.column_stack([np.arange(500), decks(8, 500)]))
        self.expect(user.REFUSED, fitted(numbered, "normal"), "--law permutation:n=8")

    def test_negatives_in_brackets_are_not_read_as_positive(self):
        self.expect(user.REFUSED, fitted(b"0.6,(0.8)\n(0.8),0.6\n" * 50, "sphere:d=2"), "minus")


class Subsets(RowTest):
    def test_sound_samples_pass_in_any_order(self):
        rows = decks(49, 3000)[:, :6]
        self.passes(text(rows), "subset:n=49,k=6", 3000)
        self.passes(text(np.sort(rows) + 1), "subset:n=49,k=6", 3000)

    def test_a_reservoir_that_is_off_by_one(self):
        def reservoir(extra):
            dice, rows = generator(), np.tile(np.arange(3), (10000, 1))
            for item in range(3, 10):
                place = dice.integers(0, item + extra, 10000)
                rows[place < 3, place[place < 3]] = item
            return npy(rows)

        self.passes(reservoir(1), "subset:n=10,k=3", 10000)
        self.fails(reservoir(0), "subset:n=10,k=3", "fit-probabilities", cause="reservoir")

    def test_runs_of_items_are_drawn_evenly_and_still_fail(self):
        rows = (np.arange(3) + generator().integers(0, 10, (4000, 1))) % 10
        self.fails(npy(rows), "subset:n=10,k=3", "fit-joint", "fit-neighbours", "fit-orders")


class Vectors(RowTest):
    def test_sound_vectors_pass_however_they_are_rounded(self):
        cases = [(normals(3000), NORMAL), (unit(generator().normal(size=(3000, 3))), "sphere:d=3"),
                 (unit(generator().normal(size=(3000, 8))), "sphere:d=8")]
        # Small shapes leave most shares at 0 or 1 once they are rounded.
        for alpha in [[1, 2, 3], [.1, .1, .1], [.02, 5, .3]]:
            cases.append((generator().dirichlet(alpha, 3000),
                          "dirichlet:alpha=" + "/".join(map(str, alpha))))
        for rows, law in cases:
            for content in [npy(rows), npy(rows.astype("f4")), text(rows, "%.4f")]:
                self.passes(content, law, 3000)

    def test_sound_counts_pass(self):
        for n in [1, 20, 10**9]:
            self.passes(npy(generator().multinomial(n, [.1, .3, .6], 3000)),
                        f"multinomial:n={n},p=1/3/6", 3000)

    def test_a_normalised_cube_is_no_sphere(self):
        self.fails(npy(unit(generator().uniform(-1, 1, (10000, 3)))), "sphere:d=3",
                   "fit-distribution", "fit-joint")

    def test_normalised_uniforms_are_no_dirichlet(self):
        rows = generator().random((3000, 3))
        self.fails(text(rows / rows.sum(1, keepdims=True), "%.4f"), "dirichlet:alpha=1/1/1",
                   "fit-distribution", "fit-joint")

    def test_a_wrong_correlation_shows_through_two_decimals(self):
        rows = normals(3000, [[1, .9, 0], [.9, 2, -.9], [0, -.9, 1]])
        report = self.fails(text(rows, "%.2f"), NORMAL, "fit-joint")
        self.assertIn("coordinates 1 and 2", json.dumps(report))

    def test_counts_with_the_right_margins_and_a_wrong_joint_law(self):
        for n in [50, 10**6]:
            pairs = generator().binomial(n, .5, 2000)
            other = generator(2).binomial(pairs, .5)
            rows = np.stack([other, pairs - other, n - pairs - (n - pairs) // 2, (n - pairs) // 2])
            self.fails(npy(rows.T), f"multinomial:n={n},p=1/1/1/1", "fit-joint")

    def test_a_row_that_lingers(self):
        rows = normals(3000)
        rows[1::4] = rows[::4]
        self.fails(npy(rows), NORMAL, "fit-serial")

    def test_rows_off_the_support(self):
        for law, reason in [("sphere:d=2", "has length 5, not 1"),
                            ("dirichlet:alpha=1/1", "adds up to 7"),
                            ("multinomial:n=9,p=1/1", "adds up to 7, not 9")]:
            rows = [[3, 4]] + (generator().dirichlet([1, 1], 50)).tolist()
            self.expect(user.FAIL, fitted(text(rows, "%r"), law), "row 1 " + reason)


class EveryLaw(RowTest):
    LAWS = ["permutation:n=5", "subset:n=10,k=3", "multinomial:n=20,p=2/3/5",
            "dirichlet:alpha=.1/1/2", "sphere:d=3", NORMAL]

    @unittest.skipIf(SANITIZED, "purely statistical")
    def test_p_values_are_uniform(self):
        for law in self.LAWS:
            done = subprocess.run([PROGRAM, "calibrate", "--suite", "fit", "--law", law, "--runs",
                                   "100", "--max-bytes", "48KiB", "--alpha", "1e-3"],
                                  capture_output=True, text=True)
            self.assertEqual(done.returncode, user.PASS, done.stdout)

    def test_a_resumed_run_equals_a_whole_one(self):
        cases = [(decks(7, 6000), "permutation:n=7"), (decks(20, 6000)[:, :4], "subset:n=20,k=4"),
                 (normals(8000).round(2), NORMAL)]
        for rows, law in cases:
            with tempfile.TemporaryDirectory() as folder:
                data, state = Path(folder) / "rows.npy", Path(folder) / "state"
                data.write_bytes(npy(rows))

                def run(*flags):
                    report = json.loads(subprocess.run(
                        [PROGRAM, "fit", f"file:{data}", "--law", law, "--json", "-", *flags],
                        capture_output=True).stdout)
                    return report["fit"]["count"], [r.get("value") for r in report["results"]]

                whole = run()
                part, _ = run("--state", state, "--max-bytes", str(rows.nbytes * 3 // 4))
                self.assertEqual(part, len(rows) * 3 // 4)
                self.assertEqual(run("--state", state), whole)

    def test_too_few_rows_are_inconclusive(self):
        for count in [0, 1, 2]:
            self.expect(user.INCONCLUSIVE, fitted(text(decks(52, count)), "permutation:n=52"))
            self.expect(user.INCONCLUSIVE, fitted(text(normals(count), "%r"), NORMAL))

    def test_bad_input_is_refused(self):
        rows = decks(5, 100)
        for content, law, message in [
                (text(rows), "permutation:n=6", "rows of 5 values, and the law's rows have 6"),
                (npy(rows), "sphere:d=3", "rows of 5 values"),
                (pandas_csv(rows), "permutation:n=6", "rows of 5 values"),
                (text(rows), "subset:n=5,k=5", "give permutation:n=5"),
                (text(rows), "permutation:n=2", "from 3"),
                (text(rows), "dirichlet:alpha=1", "from 2 to 1024 numbers")]:
            self.expect(user.REFUSED, fitted(content, law), message)


if __name__ == "__main__":
    unittest.main()
