"""Irrational times on the command line, in files, across ranks and through checkpoints."""

import decimal
import math
import unittest
from decimal import Decimal

from support import EXADEVS, LAYOUTS, ROOT, Case

ORBITS = ROOT / "examples/orbits.yaml"
decimal.getcontext().prec = 1000
LN2 = str(Decimal(2).ln())[:62]

RELAY = """\
exadevs: 1
main: Top
constants: {ln2: %s}
types:
  Hold:
    parameters: {wait: 1}
    inputs: {in: number}
    outputs: {out: number}
    variables: {held: 0}
    states:
      idle: {external: {port: in, do: {held: value}, to: busy}}
      busy: {lasts: wait, internal: {send: {out: held * sqrt(2)}, to: idle}}
  Top:
    parameters: {wait: pi/2}
    inputs: {in: number}
    outputs: {out: number}
    components:
      a: {type: Hold, wait: wait}
      b: {type: Hold, wait: ln2 / 4}
    couplings:
      - in -> a.in
      - a.out -> b.in after sqrt(3)/2
      - b.out -> out
""" % LN2


def pi():
    """Gauss and Legendre's iteration."""
    a, b, t, p = Decimal(1), 1 / Decimal(2).sqrt(), Decimal(1) / 4, 1
    for _ in range(11):
        a, b, t, p = (a + b) / 2, (a * b).sqrt(), t - p * ((a - b) / 2) ** 2, 2 * p
    return (a + b) ** 2 / 4 / t


class Irrational(Case):
    program = EXADEVS

    def values(self, *expressions, head="", parameters="{}"):
        reports = "".join(f'      r{at}: "text({one})"\n' for at, one in enumerate(expressions))
        self.save("values.yaml", f"exadevs: 1\n{head}types:\n  A:\n    parameters: {parameters}\n"
                                 f"    states: {{s: {{}}}}\n    report:\n{reports}")
        results = self.summary("values.yaml")["results"]["A"]
        return [results[f"r{at}"] for at in range(len(expressions))]

    def test_the_bodies_coincide_on_every_layout(self):
        digests = set()
        for ranks, partition in LAYOUTS:
            summary = self.summary(ORBITS, "--until", "1000*sqrt(2)", "--digest", "--partition",
                                   partition, ranks=ranks)
            self.assertEqual((summary["results"]["observer"], summary["end_time"]),
                             ({"together": 500, "missed": 0}, "1000*sqrt(2)"))
            digests.add(summary["digest"])
        self.assertEqual(len(digests), 1)
        # The same to 30 places is not the same.
        near = self.summary(ORBITS, f"outer={str(Decimal(8).sqrt())[:32]}")
        self.assertEqual(near["results"]["observer"], {"together": 0, "missed": 5})

    def test_they_still_coincide_far_beyond_what_a_double_tells_apart(self):
        summary = self.summary("tick-counter", "start=1e30", "fast=sqrt(2)", "slow=sqrt(8)",
                               "--until", "1e30+100*sqrt(2)", "--partition", "round-robin", ranks=3)
        self.assertEqual(summary["results"], {"readings": 50, "lowest": 2, "highest": 2})

    def test_unrelated_periods_interleave_as_their_digits_say(self):
        self.succeed("run", "tick-counter", "fast=sqrt(2)", "slow=e^pi", "--until", "200*e^pi",
                     "--output", "out.csv")
        ratio = pi().exp() / Decimal(2).sqrt()
        self.assertEqual([int(row[2]) for row in self.rows("out.csv")[1:]],
                         [int(k * ratio) - int((k - 1) * ratio) for k in range(1, 201)])

    def test_inputs_parameters_delays_and_messages_cross_ranks_and_checkpoints(self):
        self.save("relay.yaml", RELAY)
        self.save("in.csv", "time,port,value\n1+sqrt(2),in,sqrt(3)\n4π,in,1+sqrt(2)\n")
        expected = [["time", "port", "value"],
                    ["1+sqrt(2)+sqrt(3)/2+e^pi/10+ln2/4", "out", "2*sqrt(3)"],
                    ["sqrt(3)/2+4*pi+e^pi/10+ln2/4", "out", "2+2*sqrt(2)"]]
        words = ["relay.yaml", "wait=e^pi/10", "--input", "in.csv", "--output", "out.csv",
                 "--digest", "--partition", "round-robin"]
        digest = self.summary(*words)["digest"]
        self.assertEqual(self.rows("out.csv"), expected)
        self.summary(*words, "--until", "2+pi", "--checkpoint", "saved", ranks=2)
        self.assertEqual(self.summary(*words, "--resume", "saved", ranks=3)["digest"], digest)
        self.assertEqual(self.rows("out.csv"), expected)

    def test_the_constants_are_right_to_900_places(self):
        scale = Decimal(10) ** 900
        self.assertEqual(
            self.values("floor(pi * 1e900)", "floor(exp_pi * 1e900)", "floor(sqrt(7/3) * 1e900)"),
            [str(int(value * scale)) for value in (pi(), pi().exp(), (Decimal(7) / 3).sqrt())])

    def test_what_has_no_exact_form_is_a_real(self):
        self.assertEqual(
            self.values("sqrt(8) / sqrt(2)", "round(10, sqrt(2))", "7 % pi", "pow(1 + sqrt(2), -2)",
                        "pi * pi", "1 / pi", "sqrt(sqrt(2))", "sqrt(real(2))", "cos(pi)"),
            ["2", "7*sqrt(2)", "7-2*pi", "3-2*sqrt(2)", repr(math.pi**2), repr(1 / math.pi),
             repr(math.sqrt(math.sqrt(2))), repr(math.sqrt(2)), "-1"])
        functions = "functions: {'roots(n)': 'if(n == 0, 0, sqrt(1e9 + n) + roots(n - 1))'}\n"
        self.assertAlmostEqual(float(self.values("roots(500)", head=functions)[0]),
                               sum(math.sqrt(1e9 + n) for n in range(1, 501)), places=5)

    def test_a_parameter_hides_a_constant(self):
        self.assertEqual(self.values("half", parameters="{pi: 3, half: 1/2*pi}"), ["1.5"])

    def test_mistakes_are_named(self):
        self.refuse(2, ["run", "tick-counter", "--until", "sqrt(2"], "--until", "expected ')'")
        self.refuse(2, ["run", "phold", "resolution=pi/1000"], "resolution=pi/1000", "rational")
        self.refuse(1, ["run", ORBITS, "--trace", "out.vcd"], "irrational time sqrt(2)")
        self.save("short.yaml", RELAY.replace(LN2, "0.693"))
        done = self.launch("run", "short.yaml")
        self.assertEqual(done.returncode, 2)
        self.assertRegex(done.stderr, "short.yaml:3.*at least 40 significant digits")

    def test_an_order_beyond_the_digits_given_fails_alike_on_any_ranks(self):
        text = ORBITS.read_text().replace("main: Orbits", f"main: Orbits\nconstants: {{ln2: {LN2}}}")
        self.save("close.yaml", text)
        for ranks in None, 2, 3:
            self.refuse(1, ["run", "close.yaml", "inner=ln2", f"outer={LN2}", "--partition",
                            "round-robin"], "cannot order", "precision limit", ranks=ranks)


if __name__ == "__main__":
    unittest.main()
