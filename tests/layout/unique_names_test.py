"""No two headers define a type or constant of one name: the linker would mix them up in silence."""

import collections
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).parents[2]
LAYERS = ["core", "generators", "analysis", "tests_stat", "reports", "workflows", "cli"]
DEFINITION = re.compile(r"^namespace ([\w:]+) \{"
                        r"|^(?:struct|class|enum class) (?:alignas\S+ )?(\w+)[^;<\n]*\{"
                        r"|^inline constexpr \S+ (k\w+)", re.MULTILINE)


def clashes(headers):
    homes = collections.defaultdict(set)
    for name, text in headers.items():
        scope = ""
        for namespace, kind, constant in DEFINITION.findall(text):
            scope = namespace or scope
            if not namespace:
                homes[f"{scope}::{kind or constant}"].add(name)
    return {name: sorted(files) for name, files in homes.items() if len(files) > 1}


class Names(unittest.TestCase):
    def test_are_unique(self):
        headers = {str(path): path.read_text()
                   for layer in LAYERS for path in (ROOT / layer).rglob("*.hpp")}
        self.assertGreater(len(headers), 100)
        self.assertEqual(clashes(headers), {})

    def test_a_clash_is_seen(self):
        headers = {"a": "namespace n {\nstruct A {", "b": "namespace n {\nclass A final : B {",
                   "c": "namespace m {\nstruct A {"}
        self.assertEqual(clashes(headers), {"n::A": ["a", "b"]})


if __name__ == "__main__":
    unittest.main()
