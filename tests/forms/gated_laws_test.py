"""`law`, `against` and `matches` in the gate, and laws in campaigns."""

import json
import random
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from judging import PROGRAM, generator, printed
from user import FAIL, INCONCLUSIVE, PASS, REFUSED


def shuffles(rows, with_any_card=False):
    rng = random.Random(1)
    for _ in range(rows):
        deck = [0, 1, 2]
        for i in range(3):
            j = rng.randrange(0 if with_any_card else i, 3)
            deck[i], deck[j] = deck[j], deck[i]
        yield " ".join(map(str, deck)) + "\n"


def python_words(count):
    rng = random.Random(1)
    return [rng.getrandbits(32) for _ in range(count)]


class GateTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        data = content if isinstance(content, bytes) else "".join(content).encode()
        (self.folder / name).write_bytes(data)

    def read(self, name):
        return (self.folder / name).read_text()

    def configure(self, table="source", top="", **keys):
        lines = [f"{key.replace('__', '.')} = {json.dumps(value)}\n" for key, value in keys.items()]
        self.write("rngscope.toml", [f"{top}\n[[{table}]]\n", *lines])

    def check(self, status, *flags):
        done = subprocess.run([PROGRAM, "check", "--threads", "1", *flags], cwd=self.folder,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        self.assertEqual(done.returncode, status, done.stdout)
        return " ".join(done.stdout.split())

    def test_a_shuffle_that_regresses(self):
        self.configure(spec="file:decks", law="permutation:n=3")
        self.write("decks", shuffles(8000))
        self.check(PASS, "--update")
        self.check(PASS)
        self.write("decks", shuffles(8000, with_any_card=True))
        self.assertIn("New failure", self.check(FAIL, "--junit", "j.xml", "--markdown", "m.md"))
        [failure] = ElementTree.fromstring(self.read("j.xml")).iter("failure")
        self.assertIn("fit-orders", failure.text)
        self.assertIn("| file:decks | **FAIL** | 8000 rows |", self.read("m.md"))

    def test_another_law_or_less_input_is_no_pass(self):
        self.configure(spec="file:values", law="normal")
        self.write("values", printed("%r", generator().normal(size=2000)))
        self.check(PASS, "--update")
        self.write("values", printed("%r", generator().normal(size=1000)))
        self.check(INCONCLUSIVE)
        self.configure(spec="file:values", law="normal:sigma=1.001")
        self.assertIn("The settings have changed", self.check(FAIL))

    def test_a_sample_against_another(self):
        self.configure(top="baseline = false", spec="file:new", against="file:old")
        self.write("old", printed("%r", generator(1).gumbel(size=2000)))
        self.write("new", printed("%r", generator(2).gumbel(size=2000)))
        self.check(PASS)
        self.write("new", printed("%r", generator(2).gumbel(0.5, size=2000)))
        self.assertIn("lie higher than the reference's", self.check(FAIL))

    def test_resolution_is_a_key(self):
        self.write("values", printed("%r", generator().integers(1, 2**16, 5000) / 2**16))
        keys = {"top": "baseline = false", "spec": "file:values", "law": "uniform"}
        self.configure(**keys, resolution=53)
        self.check(FAIL)
        self.configure(**keys, resolution=16)
        self.check(PASS)

    def test_no_output_holds_a_token(self):
        tokens = [generator(i).bytes(16).hex() for i in range(600)]
        self.configure(spec="file:tokens", law="token:alphabet=hex")
        self.write("tokens", (token + "\n" for token in tokens))
        text = self.check(PASS, "--update")
        self.write("tokens", (token + "\n" for token in tokens[:500] + tokens[:100]))
        text += self.check(FAIL, "--json", "r.json", "--junit", "j.xml", "--markdown", "m.md")
        self.assertIn("fit-duplicates", text)
        self.check(PASS, "--update")
        text += "".join(map(self.read, ["r.json", "j.xml", "m.md", "rngscope.baseline.json"]))
        self.assertEqual([t for t in tokens if t[:10] in text or t[-10:] in text], [])
        self.assertNotIn("stream", json.loads(self.read("rngscope.baseline.json"))["sources"][0])

    def test_a_mismatch_is_always_red(self):
        words = python_words(200)
        port = {"spec": "file:port", "matches": "python-random:seeding=reference"}
        self.configure(**port)
        self.write("port", printed("%d", words))
        self.assertIn("200 values", self.check(PASS, "--update"))
        baseline = self.read("rngscope.baseline.json")
        words[40] ^= 1
        self.write("port", printed("%d", words))
        text = self.check(FAIL)
        self.assertIn("Value 41 differs", text)
        self.assertNotIn("If a change is intended", text)
        self.configure(**port, accept=["match"])
        self.check(FAIL)
        self.check(FAIL, "--update")
        self.assertEqual(self.read("rngscope.baseline.json"), baseline)
        self.configure(top="baseline = false", **port, count=40)
        self.check(PASS)

    def test_allow_and_seed_bits(self):
        self.write("port", printed("%d", [word >> 16 for word in python_words(200)]))
        port = {"top": "baseline = false", "matches": "python-random:seeding=reference"}
        self.configure(**port, spec="file:port")
        self.check(FAIL)
        self.configure(**port, spec="file:port", allow=["truncated"])
        self.check(PASS)
        # It refuses every seed with more than five digits.
        short = f"exec:s={{seed}}; [ ${{#s}} -le 5 ] && '{PROGRAM}' generate pcg32 --seed $s"
        port.update(spec=short, matches="pcg32", count=8)
        self.configure(**port)
        self.check(REFUSED)
        self.configure(**port, seed_bits=16)
        self.check(PASS)

    def test_the_battery_runs_beside_a_match_only_if_named(self):
        keys = {"top": "baseline = false", "spec": "randu", "matches": "randu", "count": 100}
        self.configure(**keys)
        self.check(PASS)
        self.configure(**keys, battery="quick", max_bytes="64KiB", streams=False, validate=False,
                       analyze=False)
        self.assertIn("New failure", self.check(FAIL))

    def test_keys_that_do_not_go_together(self):
        for keys, phrase in [({"count": 5}, "count belongs to a match"),
                             ({"resolution": 24}, "resolution needs a law"),
                             ({"law": "normal", "battery": "quick"}, "leave out one of them"),
                             ({"law": "norml"}, "normal")]:
            with self.subTest(keys):
                self.configure(top="baseline = false", spec="pcg32", **keys)
                self.assertRegex(self.check(REFUSED), f"rngscope.toml, line .*{phrase}")

    def test_a_campaign_finds_the_parameter_where_a_sampler_breaks(self):
        self.configure("campaign", spec="file:poisson-{mean}", law="poisson:lambda={mean}",
                       sweep__mean=[0.5, "9..10"])
        for seed, mean in enumerate((0.5, 9, 10)):
            self.write(f"poisson-{mean}", printed("%d", generator(seed).poisson(mean, 3000)))
        self.assertIn("3 jobs; 3 passed", self.check(PASS))
        self.write("poisson-10", printed("%d", generator().poisson(11, 3000)))
        text = self.check(FAIL)
        self.assertIn("1 of 3 jobs failed", text)
        self.assertIn("against poisson:lambda=10", text)

    def test_one_stream_may_serve_several_laws(self):
        self.configure("campaign", spec="pcg32", law="exponential:lambda={rate}",
                       sweep__rate=[1, 2], max_bytes="16KiB")
        self.assertIn("2 jobs; 2 passed", self.check(PASS))


if __name__ == "__main__":
    unittest.main()
