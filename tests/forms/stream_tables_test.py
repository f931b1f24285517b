"""`streams` on a table whose columns are streams, and on one command that is sent seeds."""

import io
import json
import os
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np

from judging import PROGRAM, SANITIZED, generator
from user import FAIL, INCONCLUSIVE, PASS, REFUSED


def spawned(draw, columns=4, seed=1):
    children = np.random.SeedSequence(seed).spawn(columns)
    return np.column_stack([draw(np.random.default_rng(child)) for child in children])


def npy(table):
    file = io.BytesIO()
    np.save(file, table)
    return file.getvalue()


def csv(table, header=None, numbered=False):
    rows = [([i] if numbered else []) + row for i, row in enumerate(np.asarray(table).tolist())]
    text = "".join(",".join(map(str, row)) + "\n" for row in rows)
    return (f"{header}\n{text}" if header else text).encode()


def fnv1a(text):
    value = 0x811C9DC5
    for byte in text.encode():
        value = (value ^ byte) * 0x01000193 % 2**32
    return value


def autoregressive(rng, rows, memory):
    return np.convolve(rng.normal(size=rows + 200), memory ** np.arange(201), "valid")


def run(*arguments):
    done = subprocess.run([PROGRAM, *arguments, "--threads", "1", "--json", "-"],
                          capture_output=True)
    return done.returncode, json.loads(done.stdout or "{}"), done.stderr.decode()


class TableTest(unittest.TestCase):
    def expect(self, status, content, *flags):
        with tempfile.NamedTemporaryFile() as file:
            Path(file.name).write_bytes(content)
            code, report, errors = run("streams", f"file:{file.name}", *flags)
        self.assertEqual(code, status, (report, errors))
        return errors if status == REFUSED else report

    def finding(self, content, test, statistic):
        """The sentence of a statistic that must fail."""
        results = self.expect(FAIL, content)["results"]
        [result] = [r for r in results if (r["test"], r["statistic"]) == (test, statistic)]
        self.assertEqual(result["verdict"], "fail", result)
        return result["detail"]

    def test_spawned_streams_pass_whatever_their_law(self):
        draws = {
            "doubles": lambda g: g.random(600),
            "floats": lambda g: g.random(600, np.float32),
            "unsigned": lambda g: g.integers(0, 2**64, 600, np.uint64),
            "signed": lambda g: g.integers(-2**63, 2**63, 600),
            "buckets": lambda g: g.integers(0, 3, 600),
            "rare events": lambda g: g.random(600) < 0.05,
            "heavy tail": lambda g: g.zipf(1.5, 600),
            "few rows": lambda g: g.random(50),
        }
        for name, draw in draws.items():
            with self.subTest(name):
                self.expect(PASS, npy(spawned(draw)))

    def test_every_form_of_a_table_gives_the_same_results(self):
        table = spawned(lambda g: g.random(300))
        expected = self.expect(PASS, npy(table))
        self.assertEqual(expected["values"], 1200)
        for content in (npy(np.asfortranarray(table)), csv(table), csv(table, "0,1,2,3"),
                        csv(table, "id,a,b,c,d", numbered=True),
                        csv(table, ",0,1,2,3", numbered=True),
                        csv(table).replace(b",", b";").replace(b".", b",")):
            with self.subTest(content[:40]):
                self.assertEqual([r["p"] for r in self.expect(PASS, content)["results"]],
                                 [r["p"] for r in expected["results"]])

    def test_labels_are_values_and_row_numbers_are_not(self):
        table = spawned(lambda g: g.choice(["control", "new", "held"], 500), 2)
        report = self.expect(PASS, csv(table, "user,a,b", numbered=True))
        self.assertEqual(report["values"], 1000)
        self.assertIn("column 1 ('user')", report["notes"][0])
        table[::2, 1] = table[::2, 0]
        self.assertRegex(self.finding(csv(table, "a,b"), "table-dependence", "values"),
                         r"column 1 \('a'\) is '\w+' and column 2 \('b'\) is '\w+' in \d+ rows")

    def test_a_first_row_of_0_and_1_is_no_header_among_bits(self):
        table = spawned(lambda g: g.integers(0, 2, 300), 2)
        table[0] = 0, 1
        self.assertEqual(self.expect(PASS, csv(table))["values"], 600)

    def test_wide_and_short_tables(self):
        table = generator().random((6, 300))
        self.expect(PASS, npy(table))
        table[:, 250] = table[:, 7]
        self.assertIn("column 251 equals column 8",
                      self.finding(npy(table), "table-overlap", "shifted copies"))

    def test_workers_that_start_one_value_apart(self):
        words = generator().integers(0, 2**32, 1008)
        table = np.column_stack([words[w:w + 1000] for w in range(8)])
        detail = self.finding(csv(table, "w0,w1,w2,w3,w4,w5,w6,w7"), "table-overlap",
                              "shifted copies")
        self.assertIn("8 of 8 streams overlap", detail)

    def test_a_shifted_copy_is_placed(self):
        for stream in generator().random(900), generator().integers(0, 2, 900):
            table = np.column_stack([stream[:500], stream[400:]])
            self.assertIn("column 2 starts 400 values into column 1",
                          self.finding(npy(table), "table-overlap", "shifted copies"))

    def test_correlated_columns(self):
        a, b, c = generator().random((3, 1000))
        self.assertRegex(
            self.finding(npy(np.column_stack([a, b, a + c])), "table-dependence", "values"),
            "column 1 is .* and column 3 is")
        self.assertIn("2 rows later", self.finding(
            npy(np.column_stack([a[2:], (a + c)[:-2]])), "table-dependence", "nearby rows"))
        self.finding(npy(np.column_stack([a, 1 - a])[:50]), "table-dependence", "values")

    def test_rotated_words_keep_their_weight(self):
        a, turns = generator().integers(0, 2**32, (2, 500), np.uint64)
        turns %= 32
        rotated = (a << turns | a >> 32 - turns) % 2**32
        self.finding(npy(np.column_stack([a, rotated])), "table-dependence", "Hamming weights")

    def test_hash_buckets_share_their_residues(self):
        for users in range(3000), generator().integers(0, 10**9, 3000):
            table = [[fnv1a(f"{user}{salt}") % 1000 for salt in "ab"] for user in users]
            self.assertIn("modulo", self.finding(csv(table), "table-residues", "pairs of columns"))

    def test_a_column_that_follows_from_its_neighbours(self):
        a, b = generator().integers(0, 2**32, (2, 500))
        for c, formula in ((a + b) % 2**32, "column 1 + column 2"), (a ^ b, "1 XOR column 2"):
            self.assertIn(formula, self.finding(npy(np.column_stack([a, b, c])),
                                                "table-differences", "along the rows"))

    def test_first_rows_of_many_columns(self):
        table = generator().integers(0, 2**32, (20, 128))
        table[0] = np.arange(128) * 2654435761 % 2**32
        self.finding(npy(table), "table-differences", "across the first rows")
        table[0] = table[0, :4].repeat(32)
        self.finding(npy(table), "table-outputs", "repeats in the first rows")

    def test_memory_within_columns_is_not_dependence_between_them(self):
        self.expect(PASS, npy(spawned(lambda g: autoregressive(g, 4000, 0.8))))
        self.expect(INCONCLUSIVE, npy(spawned(lambda g: g.normal(size=4000).cumsum())))

    def test_columns_that_were_not_compared_are_mentioned(self):
        steps = spawned(lambda g: g.normal(size=4000))
        report = self.expect(PASS, npy(np.column_stack([steps[:, :2], steps[:, 2:].cumsum(0)])))
        self.assertIn("2 columns depend on their own", report["caveats"][0])

    def test_a_total_or_nothing_is_refused(self):
        table = csv(generator().random((99, 2)), "row,a,b", numbered=True)
        self.assertIn("is a total", self.expect(REFUSED, table + b"Total,49.5,51.2\n"))
        self.assertIn("no values", self.expect(REFUSED, b"# none\n"))

    def test_too_few_rows_are_no_pass(self):
        self.expect(INCONCLUSIVE, csv(generator().random((3, 4))))

    def test_a_byte_limit_cuts_the_rows(self):
        report = self.expect(PASS, npy(generator().random((900, 2))), "--max-bytes", "8000")
        self.assertEqual(report["values"], 1000)

    def test_bad_tables_are_refused(self):
        good = csv(generator().random((100, 3)))
        self.assertIn("line 101: the row has 2", self.expect(REFUSED, good + b"0.5,0.2\n" + good))
        self.assertIn("line 101: 'x' is not", self.expect(REFUSED, good + b"0.5,x,0.2\n" + good))
        self.assertIn("one stream only", self.expect(REFUSED, npy(generator().random(100))))
        one = csv(generator().random((100, 1)), numbered=True)
        self.assertIn("2 columns, of which only one holds", self.expect(REFUSED, one))
        self.assertIn("leave out --seeds", self.expect(REFUSED, good, "--seeds", "64"))

    @unittest.skipIf(SANITIZED, "purely statistical, and the other tests run the same code")
    def test_p_values_of_sound_tables(self):
        tables = 120
        found = {}
        for seed in range(tables):
            table = generator(seed).integers(0, 2**32, (1200, 3) if seed % 6 else (40, 32))
            for result in self.expect(PASS, npy(table))["results"]:
                if result["verdict"] != "skipped":
                    key = (result["test"], result["statistic"], len(table))
                    found.setdefault(key, []).append(result["p"])
        self.assertEqual(len({key[:2] for key in found}), 8)
        for key, values in found.items():
            with self.subTest(key):
                excess = np.arange(1, len(values) + 1) / len(values) - np.sort(values)
                # The Dvoretzky-Kiefer-Wolfowitz bound, at 1e-3 on each side.
                bound = np.sqrt(np.log(1000) / (2 * len(values)))
                self.assertLess(excess.max(), bound)
                # Counts of coincidences, and exact tests of small tables, are conservative.
                if key[2] == 1200 and key[0] != "table-overlap":
                    self.assertGreater(excess.min(), -bound - 0.1)


SERVER = """
import os, random, sys
open("pids", "a").write(f"{os.getpid()}\\n")
for line in sys.stdin:
    seed, count = map(int, line.split())
    random.seed(%s)
    sys.stdout.buffer.write(%s)
    sys.stdout.flush()
"""
WORDS = "random.randbytes(4 * count)"
TEXT = "''.join(f'{%s}\\n' for _ in range(count)).encode()"
DIRECT = ("--only", "seed-repeatability", "--only", "seed-aliases", "--seeds", "32",
          "--max-bytes", "1MiB")


class ServeTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def server(self, answer, format="", seed="seed"):
        (self.folder / "server.py").write_text(SERVER % (seed, answer))
        command = f"cd {shlex.quote(str(self.folder))}; {shlex.quote(sys.executable)} -S server.py"
        return f"serve{format}:{command}"

    def expect(self, status, *arguments):
        code, report, errors = run(*arguments)
        self.assertEqual(code, status, (report, errors))
        return errors if status == REFUSED else report

    def assert_one_process_ran_and_ended(self):
        [pid] = (self.folder / "pids").read_text().split()
        self.assertRaises(ProcessLookupError, os.kill, int(pid), 0)

    def test_one_process_serves_all_seeds(self):
        self.expect(PASS, "streams", self.server(WORDS, ".u32"), *DIRECT)
        self.assert_one_process_ran_and_ended()

    def test_dead_seed_bits_are_found(self):
        report = self.expect(FAIL, "streams", self.server(WORDS, ".u32", "seed % 2**48"), *DIRECT)
        self.assertIn("seed bits 48 to 63", json.dumps(report["results"]))

    def test_a_server_is_matched(self):
        reference = ("match", "python-random:seeding=reference", "--count", "50")
        self.expect(PASS, *reference, self.server(TEXT % "random.getrandbits(32)"))
        self.expect(PASS, *reference, self.server(TEXT % "random.random()"))
        self.expect(FAIL, *reference, self.server(WORDS, ".u32", "seed % 2**32"))

    def test_reals_are_scaled_to_words(self):
        server = self.server(TEXT % "random.random()")
        report = self.expect(PASS, "test", server, "--max-bytes", "16KiB", "--battery", "quick")
        self.assertIn("the top 32 bits of reals", report["reading"])

    def test_a_range_is_not_guessed(self):
        server = self.server(TEXT % "random.randint(1, 6)")
        self.assertIn("--range 1..6", self.expect(REFUSED, "streams", server, *DIRECT))
        self.expect(PASS, "streams", server, "--range", "1..6", *DIRECT)

    def test_broken_servers_are_named(self):
        for command, phrase in {
            "exit 3": "exited with status 3 before it had answered",
            "read s n; seq 5": "exited before it had answered",
            "while read s n; do seq 0 $n; done": "more than the 1024 values asked for",
            "echo ready; cat": "wrote 'ready', which is not a number",
            "while read s n; do yes 2.5 | head -n $n; done": "gave 2.5, which is outside [0, 1]",
            "": "serve needs a command",
        }.items():
            with self.subTest(command):
                self.assertIn(phrase, self.expect(REFUSED, "streams", f"serve:{command}"))

    def test_half_a_word_too_many_is_not_taken_for_the_next_seed(self):
        server = self.server(WORDS + " + b'xx'", ".u32")
        self.assertIn("more than the 1024 values", self.expect(REFUSED, "streams", server))

    def test_a_silent_server_is_ended_at_the_deadline(self):
        pids = shlex.quote(str(self.folder / "pids"))
        self.expect(INCONCLUSIVE, "streams", f"serve:echo $$ > {pids}; cat > /dev/null; sleep 99",
                    "--max-time", "1s")
        self.assert_one_process_ran_and_ended()


if __name__ == "__main__":
    unittest.main()
