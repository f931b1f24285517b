"""Writes NumPy's default generator as raw 64-bit words.

rngscope test 'exec.u64:python3 examples/python/numpy_words.py {seed}'
"""

import signal
import sys

import numpy as np


def main() -> None:
    # End quietly when the reader has had enough.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    rng = np.random.default_rng(int(sys.argv[1]) if len(sys.argv) > 1 else 1)
    while True:
        words = rng.integers(2**64, size=2**16, dtype=np.uint64)
        sys.stdout.buffer.write(words.tobytes())


if __name__ == "__main__":
    main()
