"""The same models on each time type, and the three faults that rounded time causes."""

import unittest
from fractions import Fraction

from support import EXADEVS, Case

EXACT = ["exact", "rsfp", "mbfp"]
BINARY_PHOLD = ["phold", "lps=24", "lookahead=0.125", "resolution=1/1048576", "--until", "20"]


class Typed(Case):
    program = EXADEVS

    def readings(self, kind, *words, ranks=None):
        self.succeed("run", "tick-counter", *words, "--time", kind, "--output", "out.csv",
                     "--partition", "round-robin", ranks=ranks)
        return [(Fraction(time), int(count)) for time, _, count in self.rows("out.csv")[1:]]


class Rounding(Typed):
    def test_time_shifts(self):
        words = ["fast=1", "slow=0.1", "--until", "2.05"]
        tenths = [Fraction(count, 10) for count in range(1, 21)]
        for kind in EXACT:
            self.assertEqual([time for time, _ in self.readings(kind, *words)], tenths)
        clock, shifted = 0.0, []
        for _ in tenths:
            clock += 0.1
            shifted.append(Fraction(repr(clock)))
        self.assertNotEqual(shifted, tenths)
        self.assertEqual([time for time, _ in self.readings("double", *words)], shifted)

    def test_events_are_reordered(self):
        clock, expected = 0.1, []
        for second in range(1, 301):
            count = 0
            while clock <= second:
                clock, count = clock + 0.1, count + 1
            expected.append((second, count))
        self.assertEqual({count for _, count in expected}, {9, 10, 11})
        for ranks in None, 3:
            self.assertEqual(self.readings("double", "--until", "300", ranks=ranks), expected)
            for kind in EXACT:
                self.assertEqual(self.readings(kind, "--until", "300", ranks=ranks),
                                 [(second, 10) for second in range(1, 301)])

    def test_the_clock_stalls(self):
        """From 2^53 on, adding 1 to a double changes nothing."""
        words = [f"start={2**53 - 4}", "fast=1", "slow=10", "--until", str(2**53 + 16),
                 "--max-steps", "100"]
        for kind in EXACT:
            self.assertEqual(self.readings(kind, *words), [(2**53 + 6, 10), (2**53 + 16, 10)])
        for ranks in None, 3:
            run = ["run", "tick-counter", *words, "--partition", "round-robin", "--time"]
            self.refuse(1, [*run, "double"], f"'fast' at time {2**53}", "zero-time loop", ranks=ranks)
            self.refuse(1, [*run, "safe-float"], f"'fast' at time {2**53}",
                        f"inexact rounding: {2**53} + 1", ranks=ranks)

    def test_safe_float_stops_at_the_first_rounding(self):
        safely = ["--time", "safe-float"]
        self.refuse(1, ["run", "tick-counter", *safely], "'fast'", "inexact rounding", "0.1 gives")
        # With the double nearest to a tenth, the third tick is the first that has to be rounded.
        self.refuse(1, ["run", "tick-counter", f"fast={Fraction(0.1)}", *safely],
                    "'fast' at time 0.2", "0.2 + 0.1 gives 0.30000000000000004")
        self.refuse(1, ["run", "phold", "resolution=0.5", *safely], "coupling from model 'lp[0]'",
                    ranks=2)
        self.refuse(2, ["run", "tick-counter", "fast=0.125", "--until", "0.3", *safely], "run's end")
        self.assertEqual(self.readings("safe-float", "fast=0.125", "--until", "2"), [(1, 8), (2, 8)])


class Benchmarks(Typed):
    def outcome(self, kind, *words, **options):
        summary = self.summary(*words, "--time", kind, "--digest", "--partition", "round-robin",
                               **options)
        return summary["results"], summary["end_time"], summary["digest"]

    def test_devstone_makes_its_known_counts(self):
        words = ["devstone", "type=HI", "width=6", "depth=5", "delay=0.25", "events=2", "period=8"]
        for kind in *EXACT, "safe-float", "double":
            with self.subTest(kind):
                alone = self.outcome(kind, *words)
                self.assertEqual((alone[0]["internal"], alone[1]), (2 * (15 * 4 + 1), "9.25"))
                self.assertEqual(self.outcome(kind, *words, ranks=3), alone)

    def test_phold_is_the_same_on_any_ranks_and_after_a_checkpoint(self):
        exact = self.outcome("exact", *BINARY_PHOLD)
        for kind in "rsfp", "mbfp", "safe-float", "double":
            with self.subTest(kind):
                alone = self.outcome(kind, *BINARY_PHOLD)
                if kind != "double":
                    self.assertEqual(alone[0], exact[0])
                self.outcome(kind, *BINARY_PHOLD[:-1], "7.5", "--checkpoint", kind, ranks=3)
                self.assertEqual(self.outcome(kind, *BINARY_PHOLD, "--resume", kind, ranks=2), alone)
        self.refuse(2, ["run", *BINARY_PHOLD, "--resume", "rsfp"], "time type")

    def test_the_exact_types_have_one_digest_on_mixed_scales(self):
        words = ["phold", "lps=16", "lookahead=1/3", "resolution=1us", "--until", "30"]
        exact = self.outcome("exact", *words)
        for kind in "rsfp", "mbfp":
            self.assertEqual(self.outcome(kind, *words, ranks=2), exact)

    def test_a_sum_that_only_the_protocol_needs_stops_no_run(self):
        """The events take up to 53 bits, and promises are renewed a quarter of the last bit apart."""
        words = ["phold", "lps=4", f"lookahead=1/{2**40}", "mean=500", "resolution=1", "--until", "4000"]
        exact = self.outcome("exact", *words)[0]
        self.assertGreater(exact["events"], 10)
        self.assertEqual(self.outcome("safe-float", *words, ranks=2)[0], exact)

    def test_each_type_can_be_paced(self):
        for kind in "rsfp", "mbfp", "safe-float", "double":
            self.assertEqual(self.readings(kind, "fast=0.125", "--until", "2", "--speed", "100"),
                             [(1, 8), (2, 8)])

    def test_what_a_type_cannot_hold_is_refused(self):
        self.refuse(1, ["run", "tick-counter", "fast=pi", "--time", "mbfp"], "'fast'",
                    "pi has no exact form in MBFP")
        words = ["run", "tick-counter", f"start={2**63 - 1}", "fast=30", "--until", "inf"]
        for ranks in None, 2:
            self.refuse(1, [*words, "--time", "rsfp"], f"'fast' at time {2**63 - 1}",
                        f"{2**63 + 29} has no exact form in RSFP", ranks=ranks)
        self.refuse(2, ["run", "zero-burst", "--time", "double"], "exact time only")
        self.refuse(2, ["run", "phold", "--time", "safefloat"], "Did you mean 'safe-float'?")


if __name__ == "__main__":
    unittest.main()
