"""What other tools write is read value for value."""

import base64
import gzip
import json
import random
import struct
import unittest

import numpy as np

import forms
import user
from forms import filtered, lines
from judging import FormTest, fitted, form, generator, printed

# Longer than the first look at a text and than a piece of any decoder, and not in whole lines.
BYTES = random.Random(1).randbytes(70_001)
WORD_BYTES = BYTES[:70_000]
WORDS = struct.unpack("<17500I", WORD_BYTES)
CELLS = [str(word) for word in WORDS]


class Dumps(FormTest):
    def test_of_bytes(self):
        for command in ["xxd", "xxd -g1", "xxd -g4 -u", "xxd -c 32", "xxd -b", "xxd -p",
                        "hexdump -C", "hexdump -b", "od -tx1", "od -Ax -tx1z", "od -Ad -tu1",
                        "od -b", "od -An -tx1", "od -An -tu1"]:
            with self.subTest(command):
                self.expect_values(BYTES, filtered(command, BYTES))

    def test_of_words(self):
        for command, code in [("hexdump", "H"), ("hexdump -d", "H"), ("od", "H"), ("od -An", "H"),
                              ("od -tx4", "I"), ("od -tu4", "I"), ("od -An -tu4", "I"),
                              ("od -tx8", "Q")]:
            with self.subTest(command):
                words = [word for word, in struct.iter_unpack("<" + code, WORD_BYTES)]
                self.expect_values(words, filtered(command, WORD_BYTES))

    def test_without_offsets(self):
        floats = generator().random(3000).astype("f4").tobytes()
        narrow = [word >> 1 for word in WORDS]
        for command in ["xxd -p", "od -An -tx1"]:
            with self.subTest(command):
                self.expect(user.PASS, form(filtered(command, floats)), "endian floats")
                self.expect_values(narrow, filtered(command, struct.pack("<17500I", *narrow)))
                self.expect_values(WORDS, filtered(command, WORD_BYTES), format="u32.hex")
        rolls = [byte % 6 + 1 for byte in BYTES]
        self.expect_values(rolls, filtered("xxd -p", bytes(rolls)))
        self.expect(user.REFUSED, form(b"00ff\n0g\n", format="u8.hex"), "line 2", "'0g'")

    def test_of_powershell(self):
        rows = [f"{at:08X}   {WORD_BYTES[at:at + 16].hex(' ').upper()}  e.DE@b 1B"
                for at in range(0, 70_000, 16)]
        self.expect_values(WORD_BYTES, lines([" " * 11 + bytes(range(16)).hex(" "), ""] + rows))

    def test_a_star_stands_for_repeated_lines(self):
        content = BYTES[:160] + bytes(4000) + BYTES[:7]
        for command in ["hexdump -C", "od -tx1", "xxd -a"]:
            with self.subTest(command):
                self.expect_values(content, filtered(command, content))

    def test_of_characters_are_refused_as_such(self):
        self.expect(user.REFUSED, form(filtered("od -c", BYTES)), "od -tx1")

    def test_a_missing_line_is_named(self):
        rows = filtered("xxd", BYTES).splitlines(keepends=True)
        self.expect(user.REFUSED, form(b"".join(rows[:900] + rows[901:])), "line 901")


class Wrappers(FormTest):
    def test_compression(self):
        for name, pack in [("gz", gzip.compress), ("zst", lambda b: filtered("zstd -c", b))]:
            with self.subTest(name):
                self.expect_values(WORDS, pack(lines(CELLS)))
                self.expect_values(WORDS, pack(WORD_BYTES[:999]) + pack(WORD_BYTES[999:]))
                self.expect_values(BYTES, pack(BYTES), format=f"u8.{name}")
                self.expect(user.REFUSED, form(pack(lines(CELLS))[:-999]), "cut short")

    def test_base64(self):
        self.expect_values(BYTES, base64.encodebytes(BYTES))
        self.expect_values(BYTES, base64.urlsafe_b64encode(BYTES).rstrip(b"="))
        self.expect_values(WORDS, base64.b64encode(WORD_BYTES), format="u32.base64")
        keys = [base64.b64encode(WORD_BYTES[i:i + 32]).decode() for i in range(0, 70_000, 32)]
        self.expect_values(WORD_BYTES, lines(keys))

    def test_fortran_records(self):
        for size in [4, 400, 70_000]:
            with self.subTest(size):
                self.expect_values(WORDS, forms.fortran_records(WORD_BYTES, size),
                                   format="u32.fortran")
        doubles = forms.fortran_records(generator().random(1000).tobytes(), 8000)
        self.expect(user.PASS, form(doubles), "Fortran records: 64-bit little-endian floats")
        self.expect(user.REFUSED, form(doubles[:-4] + bytes(4), format="f64.fortran"),
                    "record 1 does not end with its length")

    def test_fortran_records_with_sizes_and_titles(self):
        def record(content, mark="<i"):
            return struct.pack(mark, len(content)) + content + struct.pack(mark, len(content))

        counted = b"".join(record(struct.pack("<i", 100) + WORD_BYTES[at:at + 400])
                           for at in range(0, 70_000, 400))
        titled = record(b"Run 7".ljust(80)) + record(struct.pack("<i", 17500)) + record(WORD_BYTES)
        wide = b"".join(record(WORD_BYTES[at:at + 7000], "<q") for at in range(0, 70_000, 7000))
        for content in [counted, titled, wide]:
            self.expect_values(WORDS, content, format="u32.fortran")

    def test_a_count_before_the_values(self):
        doubles = generator().random(3000).tobytes()
        for code in ["<i", "<q", ">i"]:
            self.expect(user.PASS, form(struct.pack(code, 3000) + doubles), "after a count")
        rolls = struct.pack("<i", 3000) + generator().integers(1, 7, 3000, "i4").tobytes()
        self.expect(user.PASS, form(rolls), "3000 values")
        self.expect(user.PASS, form(rolls, "--range", "1..6", format="i32.counted"), "3000 values")
        self.expect(user.REFUSED, form(doubles, format="f64.counted"), "leave out the format")


class Text(FormTest):
    def test_lists(self):
        for name, write in forms.LISTS.items():
            with self.subTest(name):
                self.expect_values(WORDS, write(CELLS))

    def test_arrays_in_source_code(self):
        self.expect_values(BYTES, filtered("xxd -i -n capture", BYTES))
        shown = np.array2string(np.array(WORDS), separator=", ", threshold=len(WORDS))
        self.expect_values(WORDS, f"array({shown}, dtype=uint32)".encode())
        self.expect(user.REFUSED, form(str(np.array(WORDS)).encode()), "shortened with '...'")

    def test_json(self):
        nested = {"result": {"random": {"data": WORDS, "time": "2024-05-01"}, "left": 9}, "id": 1}
        records = [{"t": i, "x": word} for i, word in enumerate(WORDS)]
        for document in [nested, records, {"x": dict(enumerate(WORDS))}, {"data": CELLS}]:
            for indent in [None, 2]:
                self.expect_values(WORDS, json.dumps(document, indent=indent).encode())
        both = lines([json.dumps({"x": word, "y": word % 999}) for word in WORDS])
        self.expect(user.REFUSED, form(both), "--column", "'x'", "'y'")
        self.expect_values(WORDS, both, "--column", "x")

    def test_lists_of_rows(self):
        pairs = [[1714560000 + i, word] for i, word in enumerate(WORDS)]
        for text in [json.dumps(pairs), json.dumps(pairs, indent=1), json.dumps({"data": pairs}),
                     str(list(enumerate(WORDS)))]:
            self.expect_values(WORDS, text.encode())
            self.expect_values(WORDS, text.encode(), "--column", "2")
        grid = [WORDS[i:i + 5] for i in range(0, len(WORDS), 5)]
        self.expect_values(WORDS, json.dumps({"data": grid}).encode())
        self.expect_values(WORDS[2::5], json.dumps({"data": grid}).encode(), "--column", "data.3")

    def test_tables_of_databases(self):
        self.expect_values(WORDS, lines([" n", "-----"] + CELLS + ["(17500 rows)"]))
        self.expect_values(WORDS, lines(["+---+", "| n |", "+---+"] + [f"| {w} |" for w in WORDS]
                                        + ["+---+", "17500 rows in set (0.01 sec)"]))

    def test_a_log_under_a_banner_is_no_ruled_table(self):
        self.expect_values(WORDS, lines(["-----", "boot", "-----"] + [f"rand={w}" for w in WORDS]))

    def test_logs(self):
        pieces = [WORD_BYTES[i:i + 16] for i in range(0, 70_000, 16)]
        rows = [f"2020-01-01 10:00:{i % 60:02},{i % 1000:03} - INFO # Got: "
                + " ".join(f"0x{byte:02x}" for byte in piece) for i, piece in enumerate(pieces)]
        self.expect_values(WORD_BYTES, lines(["2020-01-01 10:00:00,000 - INFO # test"] + rows))
        for line in ["I ({i}) main: value: {w}", "{i} -> {w}", "[{i:8}.5] rng {w}", "n={i} r={w}",
                     "Random number {i}: {w}", "x[{i}] = {w}", "Random: {w} (0x{w:x})",
                     "[23:40:01.{i:03},000] <inf> main: rnd {w}", "23:40:01,{i:03} - INFO - {w}",
                     "\x1b[0;32mI rng: 0x{w:08x}\x1b[0m"]:
            with self.subTest(line):
                self.expect_values(WORDS, lines([line.format(i=i, w=w)
                                                 for i, w in enumerate(WORDS)]))

    def test_bytes_in_hexadecimal(self):
        self.expect_values(BYTES, lines([BYTES.hex(":")]))
        self.expect_values(BYTES[:2000], " ".join(f"{byte:X}" for byte in BYTES[:2000]).encode())

    def test_coins(self):
        bits = [byte & 1 for byte in BYTES[:3000]]
        for sides, separator in [("TH", ""), ("TH", "\n"), (("tails", "heads"), ","),
                                 (("False", "True"), "\n")]:
            with self.subTest(sides):
                self.expect_values(bits, lines([separator.join(sides[bit] for bit in bits)]))

    def test_quoted_thousands(self):
        self.expect_values(WORDS, lines(["n"] + [f'"{word:,}"' for word in WORDS]))
        values = generator().normal(1500, 200, 300)
        table = lines(["value"] + [f'"{value:,.2f}"' for value in values])
        self.expect(user.PASS, fitted(table, "normal:mu=1500,sigma=200"), "Values 300 ")
        wholes = generator().integers(500, 2500, 600)
        pointed = lines(["wert"] + [f'"{whole:,}"'.replace(",", ".") for whole in wholes])
        self.expect_values(wholes, pointed)

    def test_matlab_scales_its_values(self):
        shown = b"x =\n\n   1.0e+03 *\n\n" + printed("%10.4f", generator().normal(0, 1, 300))
        self.expect(user.FAIL, fitted(shown, "normal"), "times 1e+03")
        self.expect(user.PASS, fitted(shown, "normal:mu=0,sigma=1000"))

    def test_words_without_leading_zeros(self):
        self.expect_values(BYTES[:2000], lines([f"{byte:b}" for byte in BYTES[:2000]]))
        self.expect_values(WORDS, printed("%o", WORDS))
        wide = [int.from_bytes(WORD_BYTES[i:i + 16], "big") for i in range(0, 70_000, 16)]
        self.expect_values(WORD_BYTES, lines([f"{word:x}" for word in wide]))

    def test_values_in_comments_are_pointed_out(self):
        self.expect(user.INCONCLUSIVE, form(lines([f"#{cell}" for cell in CELLS])), "all comments")

    def test_a_refusal_names_the_first_line_of_its_kind(self):
        self.expect(user.REFUSED, form(lines(["north east"] * 20_000)), "line 1:")


class TakenBits(FormTest):
    def test_are_those_of_each_sample(self):
        for bits, take in [("0", lambda w: w & 1), ("4..11", lambda w: w >> 4 & 255),
                           ("0/2/31", lambda w: w & 1 | w >> 1 & 2 | w >> 29 & 4)]:
            with self.subTest(bits):
                taken = [take(word) for word in WORDS]
                self.expect_values(taken, lines(CELLS), "--take-bits", bits)
                self.expect_values(taken, WORD_BYTES, "--take-bits", bits, format="u32")

    def test_only_the_low_bits_of_a_converter_are_noise(self):
        samples = generator().normal(-20, 8, 50_000).round().astype("i2")
        for given in [form(samples.tobytes(), format="i16"), form(printed("%d", samples))]:
            given.flags = ["--take-bits", "0..1"]
            self.expect(user.PASS, given, "bits 0..1 of each")
            given.flags = ["--take-bits", "0..5"]
            self.expect(user.FAIL, given)

    def test_must_lie_in_the_sample(self):
        self.expect(user.REFUSED, form(BYTES, "--take-bits", "8", format="u8"), "0 to 7 only")


if __name__ == "__main__":
    unittest.main()
