"""Input past a limit is refused before it can cost much."""

import base64
import gzip
import random
import unittest

import user
from forms import filtered, lines
from judging import FormTest, form

NOISE = random.Random(1).randbytes(4096)
DUMP = filtered("hexdump -C", NOISE).rsplit(b"\n", 2)[0] + b"\n"


class Limits(FormTest):
    def test_decompression_bombs(self):
        # Both formats allow frames to be joined: each of these would give 64 GiB.
        for frame in [gzip.compress(bytes(2**24)), filtered("zstd -c", bytes(2**24))]:
            self.expect(user.REFUSED, form(frame * 4096), "more than the limit of 256 times")

    def test_layers(self):
        self.expect(user.REFUSED, form(gzip.compress(gzip.compress(NOISE))), "compressed twice")
        wrapped = NOISE
        for _ in range(4):
            wrapped = base64.b64encode(wrapped)
        self.expect(user.REFUSED, form(wrapped, format="base64.base64.base64.base64"), "3 deep")

    def test_the_window_of_zstd(self):
        self.expect(user.REFUSED, form(filtered("zstd -c --long=28", NOISE)), "128 MiB")

    def test_dumps(self):
        self.expect(user.REFUSED, form(DUMP + b"*\nffffffff00\n"), "64 MiB, the limit")
        self.expect(user.REFUSED, form(DUMP + b"00001000 " + b" 00" * 2000), "longer than 4 KiB")

    def test_json(self):
        self.expect(user.REFUSED, form(b'{"a":' + b"[" * 10**6), "nested over 64 deep")
        self.expect(user.REFUSED, form(b'{"a":1,"' + b"k" * 2000 + b'":1}'), "1024 bytes")

    def test_a_line_of_a_log(self):
        log = lines([f"rand={byte}" for byte in NOISE * 8]) + b"rand=" + b"1 " * 9 * 2**20
        self.expect(user.REFUSED, form(log), "line longer than 16 MiB")

    def test_a_fortran_record_that_claims_more_than_there_is(self):
        self.expect(user.REFUSED, form(b"\xff\xff\xff\x7f" + NOISE, format="u32.fortran"),
                    "record 1 is cut short")


if __name__ == "__main__":
    unittest.main()
