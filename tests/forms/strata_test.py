"""`analyze` tells a Latin hypercube from independent points."""

import json
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np

from forms import lines
from judging import PROGRAM, generator

POINTS = 200


def analysis_of(points, *flags):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "points.csv"
        path.write_bytes(lines([",".join(map(repr, row)) for row in points.tolist()]))
        return subprocess.run([PROGRAM, "analyze", f"points:{path}", *flags], check=True,
                              capture_output=True, text=True).stdout


def filled_strata(points):
    return json.loads(analysis_of(points, "--json", "-"))["point_set"]["filled_strata"]


class Strata(unittest.TestCase):
    def test_a_latin_hypercube_fills_them_all(self):
        random = generator()
        strata = np.column_stack([random.permutation(POINTS) for _ in range(3)])
        for offsets in [random.random(strata.shape), 0.5, 0]:
            points = (strata + offsets) / POINTS
            self.assertEqual(filled_strata(points), [POINTS] * 3)
        self.assertIn("Every coordinate fills all 200", analysis_of(points))

    def test_independent_points_leave_some_empty(self):
        points = generator().random((POINTS, 3))
        counted = [len(set((column * POINTS).astype(int))) for column in points.T]
        self.assertEqual(filled_strata(points), counted)
        self.assertNotIn("fills all", analysis_of(points))


if __name__ == "__main__":
    unittest.main()
