"""Sound or biased numbers in the forms that users have them, chosen at random from a seed.

The numbers come from NumPy's PCG64, and the files from Python's libraries and the system's tools.
"""

import base64
import gzip
import io
import json
import random
import struct
import subprocess
from dataclasses import dataclass, field
from typing import Any, Callable

import numpy as np

Array = np.ndarray[Any, Any]

SMALL_RANGES = [(0, 1), (1, 2), (1, 6), (0, 9), (1, 20), (0, 36), (1, 49), (1, 52), (0, 99),
                (-3, 3), (-100, 100), (0, 999), (1, 1000), (0, 999_999), (0, 2**31 - 2)]
WIDTHS = [4, 7, 8, 10, 12, 15, 16, 24, 30, 31, 32, 32, 48, 53, 63, 64]
NOTATIONS = ["%r", "%.17g", "%.18e", "%f", "%.2f", "%.3f", "%.4f", "%.7f", "%.8f", "%.10f", "%g",
             "%.4g", "%.7g", "%.9g", "%.3e"]
DUMPS = ["xxd", "xxd -g1", "xxd -u -c 8", "xxd -p", "hexdump", "hexdump -C", "od", "od -tx1",
         "od -Ax -tx1z", "od -An -tx1", "od -An", "od -tu4", "od -Ad -tx8"]


@dataclass
class Form:
    """A file, and the command that its owner would try first."""

    description: str
    content: bytes
    format: str = ""
    flags: list[str] = field(default_factory=list)
    command: str = "test"
    column: str = ""  # The answer, should rngscope ask which column holds the values.


def filtered(command: str, content: bytes) -> bytes:
    return subprocess.run(command.split(), input=content, capture_output=True, check=True).stdout


def rows_of(cells: list[str], width: int, separator: str = " ") -> list[str]:
    return [separator.join(cells[i:i + width]) for i in range(0, len(cells), width)]


def lines(rows: list[str], end: str = "\n") -> bytes:
    return (end.join(rows) + end).encode()


def clock(row: int) -> str:
    return f"{row // 360_000 % 24:02}:{row // 6000 % 60:02}:{row // 100 % 60:02}.{row % 100:02}0"


EXTRA_COLUMNS: dict[str, Callable[[int], object]] = {
    "index": lambda row: row,
    "epoch": lambda row: 1714560000 + row // 400,
    "millis": lambda row: 7 * row + row * row % 5,
    "sequence": lambda row: row % 256,
    "device": lambda row: 3,
    "time": clock,
    "label": lambda row: "run",
}


def table(cells: list[str], choose: random.Random) -> Form:
    names = choose.sample(sorted(EXTRA_COLUMNS), choose.randint(0, 3))
    place = choose.randint(0, len(names))
    names.insert(place, "value")
    separator = choose.choice(",,;\t ")
    rows = [separator.join(cell if name == "value" else str(EXTRA_COLUMNS[name](row))
                           for name in names) for row, cell in enumerate(cells)]
    header = ["# made today", separator.join(names)][choose.choice([2, 1, 0]):]
    return Form(f"columns {names} by {separator!r} under {len(header)} lines",
                lines(header + rows, choose.choice(["\n", "\r\n"])), column=str(place + 1))


def r_console(cells: list[str]) -> bytes:
    width, margin = max(map(len, cells)), len(str(len(cells))) + 2
    rows = rows_of([cell.rjust(width) for cell in cells], 6)
    return lines(["> x"] + [f"[{6 * i + 1}]".rjust(margin) + " " + r for i, r in enumerate(rows)])


def matlab_console(cells: list[str]) -> bytes:
    blocks = [f"  Columns {7 * i + 1} through {min(7 * i + 7, len(cells))}\n\n    {row}\n"
              for i, row in enumerate(rows_of(cells, 7, "    "))]
    return lines(["x =\n"] + blocks)


LISTS: dict[str, Callable[[list[str]], bytes]] = {
    "one a line": lines,
    "UTF-16": lambda cells: lines(cells, "\r\n").decode().encode("utf-16"),
    "a grid": lambda cells: lines(rows_of(cells, 8)),
    "a JSON array": lambda cells: f"[{', '.join(cells)}]".encode(),
    "a JSON object": lambda cells:
        f'{{"length": {len(cells)}, "data": [{",".join(cells)}], "success": true}}'.encode(),
    "JSON Lines": lambda cells:
        lines([f'{{"id": {i}, "unit": "a", "value": {c}}}' for i, c in enumerate(cells)]),
    "JSON pairs": lambda cells:
        f"[{', '.join(f'[{1714560000 + i}, {c}]' for i, c in enumerate(cells))}]".encode(),
    "psql": lambda cells: lines(["value", "-------"] + cells + [f"({len(cells)} rows)"]),
    "rand=": lambda cells: lines([f"rand={cell}" for cell in cells]),
    "a serial log": lambda cells:
        lines(["boot ok"] + [f"[{clock(i)}] INFO rng: {c}" for i, c in enumerate(cells)], "\r\n"),
    "R's print": r_console,
    "MATLAB's display": matlab_console,
}


def text(cells: list[str], choose: random.Random) -> Form:
    if choose.random() < 0.4:
        return table(cells, choose)
    name = choose.choice(sorted(LISTS))
    return Form(name, LISTS[name](cells))


def fortran_records(content: bytes, size: int) -> bytes:
    records = (content[i:i + size] for i in range(0, len(content), size))
    return b"".join(struct.pack("<i", len(r)) + r + struct.pack("<i", len(r)) for r in records)


def binary(values: Array, choose: random.Random, must_name: bool = False) -> Form:
    name = f"{values.dtype.kind}{8 * values.itemsize}"
    container = choose.choice(["raw", "raw", "big-endian", "npy", "fortran"])
    if container == "npy":
        file = io.BytesIO()
        np.save(file, values)
        return Form(f"{name} in .npy", file.getvalue())
    content, named = values.tobytes(), name
    if container == "big-endian" and values.itemsize > 1:
        content, named = values.byteswap().tobytes(), name + "be"
    if container == "fortran":
        content, named = fortran_records(content, choose.choice([800, 2**30])), name + ".fortran"
    return Form(f"{container} {name}", content, named if must_name or choose.random() < 0.5 else "")


def draw_integers(low: int, high: int, count: int, biased: bool, seed: int) -> Array:
    """If biased, half of the values in the upper half of the range are drawn again."""
    generator = np.random.default_rng(seed)
    kind: Any = np.int64 if low < 0 else np.uint64
    values, others = generator.integers(low, high, (2, count), kind, endpoint=True)
    again = (values > kind((low + high) // 2)) & (generator.random(count) < 0.5) & biased
    return np.where(again, others, values)


def integers(count: int, biased: bool, choose: random.Random) -> Form:
    bits = choose.choice(WIDTHS)
    low, high = choose.choice([choose.choice(SMALL_RANGES), (0, 2**bits - 1)])
    values = draw_integers(low, high, count, biased, choose.getrandbits(64))
    if choose.random() < 0.3:
        sizes = [size for size in (1, 2, 4, 8) if high < 256**size // (2 if low < 0 else 1)]
        form = binary(values.astype(f"{'i' if low < 0 else 'u'}{choose.choice(sizes)}"), choose)
        # Narrow values in words of a named format are tested as those words.
        is_declared = bool(form.format) or choose.random() < 0.5
    elif high == 2**bits - 1 and choose.random() < 0.3:
        notation = choose.choice(["0x%x", "%X", f"%0{(bits + 3) // 4}x"])
        cells = [notation % value for value in values.tolist()]
        form = Form(notation, lines(rows_of(cells, choose.choice([1, 8]))))
        is_declared = choose.random() < 0.5
    else:
        form = text([str(value) for value in values.tolist()], choose)
        is_declared = choose.random() < 0.5
    form.flags = ["--range", f"{low}..{high}"] if is_declared else []
    form.description = f"{low}..{high}, {form.description}"
    return form


def printed(values: Array, choose: random.Random, must_name: bool = False) -> Form:
    if choose.random() < 0.25:
        return binary(values, choose, must_name)
    notation = choose.choice(NOTATIONS)
    form = text([notation % value for value in values.tolist()], choose)
    form.description = f"{notation}, {form.description}"
    return form


def uniforms(count: int, biased: bool, choose: random.Random) -> Form:
    bits, size = choose.choice([(15, 8), (16, 4), (24, 4), (31, 8), (32, 4), (32, 8), (53, 8),
                                (53, 8), (53, 2)])
    divisor = 2**bits - (choose.random() < 0.2 and bits < 53)
    words = draw_integers(0, 2**bits - 1, count, biased, choose.getrandbits(64))
    form = printed((words / divisor).astype(f"f{size}"), choose)
    form.description = f"{bits} bits over {divisor} as f{8 * size}, {form.description}"
    return form


def normals(count: int, biased: bool, choose: random.Random) -> Form:
    mean, deviation = choose.choice([(0, 1), (100, 5), (1500, 200)])
    generator = np.random.default_rng(choose.getrandbits(64))
    values = generator.normal(mean + 0.3 * deviation * biased, deviation, count)
    size = choose.choice([2, 4, 8, 8])
    form = printed(values.astype(f"f{size}"), choose, must_name=True)
    form.command, form.flags = "fit", ["--law", f"normal:mu={mean},sigma={deviation}"]
    form.description = f"normals as f{8 * size}, {form.description}"
    return form


def encoded_bytes(count: int, biased: bool, choose: random.Random) -> Form:
    content = draw_integers(0, 255, count, biased, choose.getrandbits(64)).astype("u1").tobytes()
    pieces = [content[i:i + 16] for i in range(0, count, 16)]
    encodings: dict[str, Callable[[], bytes]] = {
        "base64": lambda: base64.encodebytes(content),
        "URL-safe base64": lambda: base64.urlsafe_b64encode(content),
        "aa:bb:cc": lambda: lines([piece.hex(":") for piece in pieces]),
        "hexadecimal in JSON": lambda: json.dumps({"data": [p.hex() for p in pieces]}).encode(),
        "a log of bytes": lambda: lines([f"{clock(i)} -> Got: {piece.hex(' ')}"
                                         for i, piece in enumerate(pieces)]),
    }
    name = choose.choice(sorted(encodings) + DUMPS)
    return Form(name, encodings[name]() if name in encodings else filtered(name, content))


def random_form(seed: int, biased: bool = False, most_values: int = 200_000) -> Form:
    choose = random.Random(seed)
    kind = choose.choice([integers, integers, integers, uniforms, uniforms, normals, encoded_bytes])
    # The bias is 13 standard deviations in 3200 values.
    count = min(most_values, choose.choice([3200 if biased else 800, 3200, 32_000, 200_000]))
    form = kind(count, biased, choose)
    form.description = f"seed {seed}: {count} of {form.description}"
    suffix = choose.choice(["", "", "", "", "", "", "gz", "zst"])
    if suffix:
        form.content = (gzip.compress(form.content, 1, mtime=0) if suffix == "gz"
                        else filtered("zstd -c", form.content))
        form.format += f".{suffix}" if form.format else ""
        form.description += f", {suffix}"
    return form
