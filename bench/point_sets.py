"""Times SciPy for bench/point_sets.cpp: prints a CPU time and a value."""

import sys
import time

from scipy.stats import qmc


def main() -> None:
    task = sys.argv[1]
    m, s, repeats = (int(word) for word in sys.argv[2:5])
    if task == "sobol":
        engine = qmc.Sobol(s, scramble=False)
        start = time.process_time()
        for _ in range(repeats):
            points = engine.random(2**m)
        print(time.process_time() - start, points[-1, -1])
    else:
        points = qmc.Sobol(s, scramble=False).random_base2(m)
        start = time.process_time()
        value = qmc.discrepancy(points, method=task, workers=1)
        seconds = time.process_time() - start
        print(seconds, value if task == "L2-star" else value**0.5)


if __name__ == "__main__":
    main()
