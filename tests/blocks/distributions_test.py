"""Seeded draws against each distribution's density, written here from its definition."""

import re
import unittest
from collections import Counter
from math import asinh, comb, cosh, exp, lgamma, log, pi, sqrt

from bench import Bench

DRAWS = 6000


def phi(z):
    return exp(-z * z / 2) / sqrt(2 * pi)


def beta_function(a, b):
    return exp(lgamma(a) + lgamma(b) - lgamma(a + b))


def gamma(k, scale):
    return lambda x: exp((k - 1) * log(x) - x / scale - lgamma(k) - k * log(scale))


def poisson(mean):
    return lambda k: exp(k * log(mean) - mean - lgamma(k + 1))


def zipf(n, s):
    total = sum(k ** -s for k in range(1, n + 1))
    return lambda k: k ** -s / total if 1 <= k <= n else 0


DENSITIES = {
    "beta(2, 5)": lambda x: x * (1 - x) ** 4 / beta_function(2, 5),
    "beta(0.7, 0.8)": lambda x: x ** -0.3 * (1 - x) ** -0.2 / beta_function(0.7, 0.8),
    "cauchy(1, 2)": lambda x: 2 / (pi * (4 + (x - 1) ** 2)),
    "chi_squared(5)": gamma(2.5, 2),
    "erlang(3, 0.5)": lambda x: 8 * x * x * exp(-2 * x) / 2,
    "exponential(3)": lambda x: exp(-x / 3) / 3,
    "fisher_f(4, 9)": lambda x: sqrt((4 * x) ** 4 * 9 ** 9 / (4 * x + 9) ** 13) / x / beta_function(2, 4.5),
    "frechet(3, 2, 1)": lambda x: 1.5 * ((x - 1) / 2) ** -4 * exp(-((x - 1) / 2) ** -3),
    "gamma(0.6, 3)": gamma(0.6, 3),
    "gumbel(1, 2)": lambda x: exp(-(x - 1) / 2 - exp(-(x - 1) / 2)) / 2,
    "inverse_gaussian(2, 3)": lambda x: sqrt(3 / (2 * pi * x ** 3)) * exp(-3 * (x - 2) ** 2 / (8 * x)),
    "johnson_bounded(0.5, 2, 1, 3)": lambda x: 6 / ((x - 1) * (4 - x)) * phi(0.5 + 2 * log((x - 1) / (4 - x))),
    "johnson_unbounded(0.5, 2, 1, 3)": lambda x: 2 / sqrt((x - 1) ** 2 + 9) * phi(0.5 + 2 * asinh((x - 1) / 3)),
    "laplace(1, 2)": lambda x: exp(-abs(x - 1) / 2) / 4,
    "log_logistic(3, 2)": lambda x: 1.5 * (x / 2) ** 2 / (1 + (x / 2) ** 3) ** 2,
    "log_normal(1, 0.5)": lambda x: phi((log(x) - 1) / 0.5) / (0.5 * x),
    "logistic(1, 2)": lambda x: 1 / (8 * cosh((x - 1) / 4) ** 2),
    "normal(1, 2)": lambda x: phi((x - 1) / 2) / 2,
    "pareto(3, 2)": lambda x: 24 / x ** 4 * (x >= 2),
    "pearson5(3, 2)": lambda x: 4 * x ** -4 * exp(-2 / x),
    "pearson6(2, 4, 3)": lambda x: (x / 3) / (3 * beta_function(2, 4) * (1 + x / 3) ** 6),
    "student_t(3)": lambda x: 6 * sqrt(3) / (pi * (3 + x * x) ** 2),
    "triangular(1, 2, 5)": lambda x: max(0, min((x - 1) / 2, (5 - x) / 6)),
    "uniform(1, 5)": lambda x: (1 <= x <= 5) / 4,
    "weibull(1.5, 2, 1)": lambda x: 0.75 * sqrt((x - 1) / 2) * exp(-((x - 1) / 2) ** 1.5),
    "weibull(1, 2)": lambda x: exp(-x / 2) / 2,
    "interpolated([4, 0, 1])": lambda x: 1 / 2 if x < 1 else 1 / 6,
    "interpolated([0, 2, 3], [0, 0.2, 1])": lambda x: 0.1 if x < 2 else 0.8,
}
MASSES = {
    "bernoulli(0.3)": lambda k: {0: 0.7, 1: 0.3}.get(k, 0),
    "binomial(12, 0.3)": lambda k: comb(12, k) * 0.3 ** k * 0.7 ** (12 - k),
    "binomial(3, 0.9)": lambda k: comb(3, k) * 0.9 ** k * 0.1 ** (3 - k),
    "geometric(0.3)": lambda k: 0.3 * 0.7 ** k,
    "negative_binomial(3, 0.4)": lambda k: comb(k + 2, k) * 0.4 ** 3 * 0.6 ** k,
    "poisson(0.4)": poisson(0.4),
    "poisson(500)": poisson(500),
    "uniform_integer(2, 7)": lambda k: (2 <= k <= 7) / 6,
    "zipf(30, 1)": zipf(30, 1),
    "zipf(8, 0.5)": zipf(8, 0.5),
    "zipf(1000, 2.5)": zipf(1000, 2.5),
    "empirical([1, 2, 3, 9], [1, 0, 2, 5])": lambda k: {1: 1 / 8, 3: 2 / 8, 9: 5 / 8}.get(k, 0),
    "empirical([1, 1, 4])": lambda k: {1: 2 / 3, 4: 1 / 3}.get(k, 0),
}


def fits_density(draws, density):
    """Kuiper's test at a level of 0.001, on every 20th draw but those of the outmost 0.5%."""
    points = sorted(draws)[30:-30:20]
    gaps = [0.0]
    for low, high in zip(points, points[1:]):
        width = (high - low) / 8
        mass = sum(density(low + (i + 0.5) * width) for i in range(8)) * width
        gaps.append(gaps[-1] + mass - 20 / len(draws))
    return (max(gaps) - min(gaps)) * sqrt(len(draws)) < 2.3


def fits_masses(draws, mass):
    """Pearson's test at a level of 0.001, with the rare values in one class."""
    seen = Counter(draws)
    expected = {k: len(draws) * mass(k) for k in range(int(max(draws)) + 1)}
    classes = [(seen[k], count) for k, count in expected.items() if count >= 10]
    rest = len(draws) - sum(count for count, _ in classes), len(draws) - sum(e for _, e in classes)
    if rest[1] > 1e-6:
        classes.append(rest)
    freedom = len(classes) - 1
    limit = freedom * (1 - 2 / (9 * freedom) + 3.09 * sqrt(2 / (9 * freedom))) ** 3
    return (all(mass(k) > 0 for k in seen)
            and sum((count - e) ** 2 / e for count, e in classes) < limit)


class Distributions(Bench):
    def draw(self, calls, count=DRAWS):
        blocks = {f"d{i}": ({"type": "RandomNumberGenerator", "distribution": call, "limit": count},
                            {}, ["output"]) for i, call in enumerate(calls)}
        self.succeed("run", self.bench(blocks), "--output", "out.csv")
        draws = {call: [] for call in calls}
        for _, port, value in self.rows("out.csv")[1:]:
            draws[calls[int(port[1:port.index("/")])]].append(value)
        return draws

    def test_continuous_draws_fit(self):
        for call, draws in self.draw(list(DENSITIES)).items():
            with self.subTest(call):
                self.assertTrue(fits_density([float(x) for x in draws], DENSITIES[call]))

    def test_discrete_draws_fit(self):
        for call, draws in self.draw(list(MASSES)).items():
            with self.subTest(call):
                self.assertTrue(fits_masses([int(k) for k in draws], MASSES[call]))

    def test_the_tests_notice_a_tenth_more(self):
        draws = self.draw(["gamma(5, 1.1)", "poisson(4.4)"])
        self.assertFalse(fits_density([float(x) for x in draws["gamma(5, 1.1)"]], gamma(5, 1)))
        self.assertFalse(fits_masses([int(k) for k in draws["poisson(4.4)"]], poisson(4)))

    def test_every_distribution_is_tested(self):
        listing = self.succeed("list").stdout.split("Distributions:")[1]
        self.assertEqual(set(re.findall(r"^  (\w+)\(", listing, re.M)),
                         {call.split("(")[0] for call in [*DENSITIES, *MASSES]})

    def test_parameters_at_their_limits(self):
        certain = {"bernoulli(0)": "0", "bernoulli(1)": "1", "binomial(0, 0.5)": "0",
                   "binomial(9, 0)": "0", "binomial(9, 1)": "9", "geometric(1)": "0",
                   "negative_binomial(2, 1)": "0", "poisson(0)": "0", "triangular(2, 2, 2)": "2",
                   "zipf(1, 1)": "1", "zipf(1e9, 1000)": "1", "empirical(['a'], [2])": "a"}
        near = {"poisson(1e9)": 1e9, "binomial(1e9, 0.5)": 5e8, "gamma(1e9, 1)": 1e9,
                "beta(1e9, 1e9)": 0.5, "negative_binomial(1e9, 0.5)": 1e9}
        for call, draws in self.draw([*certain, *near], 20).items():
            with self.subTest(call):
                if call in certain:
                    self.assertEqual(set(draws), {certain[call]})
                else:
                    self.assertLess(max(abs(float(x) / near[call] - 1) for x in draws), 1e-3)

    def test_parameters_beyond_them_are_refused(self):
        for call, phrase in [("triangular(1, 5, 2)", "'high' of triangular"),
                             ("erlang(1.5, 1)", "whole number"), ("poisson(1e10)", "from 0 to 1e9"),
                             ("geometric(0)", "above 0"), ("log_normal(1000, 1)", "not finite"),
                             ("empirical([1, 2], [1])", "one weight for each"),
                             ("empirical([1], [0])", "must be positive"),
                             ("interpolated([1, 2], [0, 0.9])", "exactly 1")]:
            with self.subTest(call):
                model = self.model({"d": {"type": "RandomNumberGenerator", "distribution": call}})
                self.refuse(1, ["run", model, "--until", "1"], phrase)


if __name__ == "__main__":
    unittest.main()
