"""Other libraries' samplers pass the scalar laws under their own names, and wrong ones fail."""

import io
import json
import math
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np

from forms import lines
from judging import PROGRAM, SANITIZED, FormTest, fitted, generator, printed
from user import FAIL, PASS, REFUSED

COUNT = 4000 if SANITIZED else 20000


def npy_of(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


def spec(name, parameters):
    return name + ":" + ",".join(f"{key}={value}" for key, value in parameters.items())


def output(*arguments):
    return subprocess.run([PROGRAM, *arguments], capture_output=True, text=True, check=True).stdout


def drawn(law):
    return output("generate", law, "--count", "40").split()


def nearly_normal(mean, variance):
    """Exact integers. At these sizes the skewness of a count is far too small to see."""
    return mean + np.rint(generator().normal(0, math.sqrt(variance), COUNT)).astype("i8")


class Samplers(FormTest):
    def test_numpy_passes_under_its_own_names_and_fails_a_wrong_parameter(self):
        for name, parameters, wrong, test in [
            ("laplace", dict(loc=2, scale=3), dict(scale=3.6), "fit-moments"),
            ("logistic", dict(loc=-1, scale=2), dict(loc=-0.4), "fit-moments"),
            ("pareto", dict(a=3), dict(a=3.5), "fit-moments"),
            ("triangular", dict(left=-1, mode=-1, right=4), dict(mode=-0.5), "fit-moments"),
            ("f", dict(dfnum=3, dfden=7), dict(dfnum=4), "fit-moments"),
            ("vonmises", dict(mu=3, kappa=4), dict(kappa=5.5), "fit-distribution"),
            ("hypergeometric", dict(ngood=50, nbad=50, nsample=49), dict(ngood=52), "fit-moments"),
            ("negative_binomial", dict(n=2.5, p=0.2), dict(p=0.22), "fit-moments"),
            ("zipf", dict(a=2), dict(a=2.2), "fit-moments"),
        ]:
            with self.subTest(name):
                values = npy_of(getattr(generator(), name)(size=COUNT, **parameters))
                self.expect(PASS, fitted(values, spec(name, parameters)))
                self.expect(FAIL, fitted(values, spec(name, parameters | wrong)), test)

    def test_extreme_parameters_pass(self):
        for name, parameters in [
            ("logistic", dict(loc=0, scale=1e-200)),
            ("f", dict(dfnum=0.2, dfden=0.2)),
            ("vonmises", dict(mu=0, kappa=0)),
            ("vonmises", dict(mu=-3.14159, kappa=1e4)),
            ("hypergeometric", dict(ngood=5, nbad=10**8, nsample=10**7)),
            ("negative_binomial", dict(n=0.01, p=0.01)),
            ("zipf", dict(a=1.3)),
        ]:
            with self.subTest(spec(name, parameters)):
                values = getattr(generator(), name)(size=3000, **parameters)
                self.expect(PASS, fitted(npy_of(values), spec(name, parameters)))

    def test_the_standard_library_passes_under_its_own_names(self):
        source = random.Random(1)
        for name, parameters in [
            ("vonmisesvariate", dict(mu=1, kappa=4)),
            ("paretovariate", dict(alpha=3)),
            ("triangular", dict(low=1, high=5, mode=2)),
            ("weibullvariate", dict(alpha=2, beta=3)),
            ("gammavariate", dict(alpha=2, beta=3)),
            ("betavariate", dict(alpha=2, beta=3)),
            ("expovariate", dict(lambd=3)),
            ("randint", dict(a=1, b=6)),
        ]:
            with self.subTest(name):
                values = [getattr(source, name)(**parameters) for _ in range(2000)]
                self.expect(PASS, fitted(printed("%r", values), spec(name, parameters)))

    def test_another_convention_gets_advice_that_works(self):
        angles = npy_of(generator().vonmises(1, 2, 3000) % (2 * np.pi))
        self.expect(FAIL, fitted(angles, "von-mises:mu=1,kappa=2"), "add min=0 to the law")
        self.expect(PASS, fitted(angles, "von-mises:mu=1,kappa=2,min=0"))
        trials = npy_of(generator().negative_binomial(3, 0.4, 3000) + 3)
        moved = "negative-binomial:r=3,p=0.4,loc=3"
        self.expect(FAIL, fitted(trials, "negative-binomial:r=3,p=0.4"), moved)
        self.expect(PASS, fitted(trials, moved))

    def test_a_hypergeometric_law_with_a_flat_top_fails(self):
        masses = np.array([float(math.comb(50, k) * math.comb(50, 49 - k)) for k in range(50)])
        masses = np.minimum(masses, masses[22])
        values = generator().choice(50, COUNT, p=masses / masses.sum())
        self.expect(FAIL, fitted(npy_of(values), "hypergeometric:total=100,good=50,n=49"),
                    "fit-probabilities")


class HugeCounts(FormTest):
    def test_exact_integers_pass_as_text_and_as_an_array(self):
        for law, mean, variance in [("binomial:n=2^63,p=0.25", 2**61, 3 * 2**59),
                                    ("poisson:mean=2^62", 2**62, 2**62),
                                    ("poisson:mean=2^40", 2**40, 2**40)]:
            with self.subTest(law):
                values = nearly_normal(mean, variance)
                self.expect(PASS, fitted(printed("%d", values), law))
                self.expect(PASS, fitted(npy_of(values), law))

    def test_a_few_failures_in_very_many_trials_pass(self):
        values = 2**62 - generator().poisson(512, COUNT)
        self.expect(PASS, fitted(npy_of(values), f"binomial:n=2^62,p={1 - 2**-53!r}"))

    def test_counts_that_passed_through_a_double_or_lie_too_high_fail(self):
        law, values = "binomial:n=2^56,p=0.5", nearly_normal(2**55, 2**54)
        self.expect(FAIL, fitted(printed("%d", values.astype("f8")), law), "fit-residues")
        self.expect(FAIL, fitted(printed("%d", values + 2**25), law), "fit-moments")
        self.expect(REFUSED, fitted(npy_of(values.astype("f8")), law), "give 64-bit integers")


class Names(FormTest):
    def test_other_names_give_the_same_numbers(self):
        for ours, *theirs in [
            ("normal:mu=1,sigma=2", "norm:loc=1,scale=2", "norm:mean=1,sd=2"),
            ("exponential:rate=0.5", "expon:scale=2", "exp:rate=0.5"),
            ("uniform:min=1,max=3", "uniform:loc=1,scale=2", "uniform:low=1,high=3"),
            ("uniform-int:min=1,max=6", "randint:low=1,high=7", "randint:a=1,b=6"),
            ("geometric:p=0.2", "geom:prob=0.2", "geom:p=0.2,loc=-1"),
            ("geometric:p=0.2,min=1", "geom:p=0.2"),
            ("hypergeometric:total=100,good=30,n=20", "hypergeom:M=100,n=30,N=20",
             "hyper:m=30,n=70,k=20"),
            ("negative-binomial:r=3,p=0.25", "nbinom:n=3,p=0.25", "nbinom:size=3,mu=9"),
            ("binomial:n=10,p=0.3", "binom:size=10,prob=0.3"),
            ("poisson:mean=3", "pois:lambda=3", "poisson:mu=3", "poisson:lam=3"),
            ("f:df1=3,df2=7", "f:dfn=3,dfd=7"),
            ("lomax:c=3", "pareto:a=3", "pareto:b=3,loc=-1"),
        ]:
            expected = drawn(ours)
            self.assertGreater(len(set(expected)), 3)
            for law in theirs:
                self.assertEqual(drawn(law), expected, law)

    def test_the_report_says_how_a_name_was_taken(self):
        self.expect(PASS, fitted(npy_of(generator().pareto(3, 2000)), "pareto:a=3"),
                    "The law was taken to be pareto:shape=3, minus 1.")

    def test_bad_parameters_are_refused(self):
        for law, phrase in [("zipf:a=1", "unless n is given"),
                            ("hypergeometric:total=5,good=6,n=2", "at most total"),
                            ("negative-binomial:r=1,p=0.5,mean=1", "not both"),
                            ("triangular:min=0,mode=2,max=1", "mode must be from 0 to 1"),
                            ("poisson:mu=3,loc=0.5", "whole number"),
                            ("poisson:mu=2^60,loc=1", "leave out loc")]:
            with self.subTest(law):
                self.expect(REFUSED, fitted(b"1\n", law), phrase)


class Tables(FormTest):
    def table(self, text):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        path = Path(folder.name) / "law.csv"
        path.write_bytes(text.encode())
        return f"table:path={path}"

    def test_a_sample_is_judged_by_the_table(self):
        values = lines(map(str, generator().choice([1, 2.5, 7], 3000, p=[0.25, 0.25, 0.5])))
        self.expect(PASS, fitted(values, self.table("1,0.25\n2.5,0.25\n7,0.5\n")))
        self.expect(FAIL, fitted(values, self.table("1,0.35\n2.5,0.15\n7,0.5\n")),
                    "fit-probabilities")

    def test_the_ways_to_write_a_table_mean_the_same(self):
        expected = drawn("discrete:p=1/1/2,values=1/2.5/7")
        for text in ["7 2\n1 1\n2.5 1\n",
                     "value;p\r\n1;0,25\r\n2,5;0,25\r\n7;0,5\r\n",
                     ",value,p\n0,1,0.25\n1,2.5,0.25\n2,7,0.5\n",
                     "probability,value\n0.25,1\n0.25,2.5\n0.5,7\n",
                     "value,share\n1,25%\n2.5,25%\n7,50%\nTotal,100%\n",
                     "1,1/4\n2.5,1/4\n7,1/2\n"]:
            self.assertEqual(drawn(self.table(text)), expected, text)
        self.assertEqual(drawn(self.table("0.25\n0.25\n0.5\n")), drawn("discrete:p=1/1/2"))

    def test_bad_tables_are_refused(self):
        for text, phrase in [("", "on each line"),
                             ("0.1,0.2,0.7\n", "three columns"),
                             ("0.3,0.7\n", "one probability a line"),
                             ("value,count,p\n1,10,0.25\n2,30,0.75\n", "three columns"),
                             ("1,0.5\n1,0.5\n", "given twice"),
                             ("1,0.5\n2,-0.5\n", "line 2"),
                             ("1,0.2\n2,x\n3,0.5\n", "line 2"),
                             ("1,0\n2,0\n", "no probability above 0")]:
            with self.subTest(text):
                self.expect(REFUSED, fitted(b"1\n", self.table(text)), phrase)


@unittest.skipIf(SANITIZED, "purely statistical, and the other tests run the same code")
class Calibration(unittest.TestCase):
    def test_p_values_are_uniform(self):
        for law in ["laplace", "pareto:shape=0.5", "von-mises:mu=3,kappa=2",
                    "hypergeometric:total=100,good=50,n=49", "negative-binomial:r=3,p=0.2"]:
            with self.subTest(law):
                report = json.loads(output("calibrate", "--law", law, "--runs", "40", "--max-bytes",
                                           "16KiB", "--alpha", "1e-3", "--json", "-"))
                self.assertEqual(report["verdict"], "pass")


if __name__ == "__main__":
    unittest.main()
