"""The blocks' figures, the warm-up and replications, against formulas and queueing theory."""

import random
import statistics
import unittest
from fractions import Fraction
from math import factorial

from bench import EXAMPLES, Bench
from scenarios import block


def series(values):
    return {"input": " ".join(f"{time}:{value}" for time, value in enumerate(values))}


class Figures(Bench):
    def test_a_collector_keeps_its_precision_under_a_large_mean(self):
        values = [10 ** 9 + value for value in (4, 7, 13, 16)]
        self.assertEqual(self.results(block("Collector"), series(values)),
                         {"count": 4, "min": values[0], "max": values[3], "mean": 10 ** 9 + 10,
                          "variance": 22.5, "deviation": 22.5 ** 0.5})

    def test_a_collector_clears_and_skips(self):
        figures = self.results(block("Collector", positive=True), {**series([9, 2, 0, -1, 4]), "clear": "1:0"})
        self.assertEqual([figures[name] for name in ("count", "skipped", "mean")], [2, 2, 3])
        self.assertEqual(self.results(block("Collector"), {}), {"count": 0})

    def test_p2_gives_the_median_of_jain_and_chlamtacs_example(self):
        values = [0.02, 0.15, 0.74, 3.39, 0.83, 22.37, 10.15, 15.43, 38.62, 15.92, 34.60, 10.28,
                  1.47, 0.40, 0.05, 11.39, 0.27, 0.42, 0.09, 11.37]
        self.assertAlmostEqual(self.results(block("EstimateCollector"), series(values))["p50"], 4.44, 2)

    def test_p2_is_exact_for_few_values_and_close_for_many(self):
        self.assertEqual(self.results(block("EstimateCollector"), series([5, 1, 3])),
                         {"count": 3, "min": 1, "p25": 2, "p50": 3, "p75": 4, "max": 5})
        draw = random.Random(3)
        values = [round(draw.expovariate(1), 4) for _ in range(3000)]
        figures = self.results(block("EstimateCollector", cells=10), series(values))
        for tenth, exact in enumerate(statistics.quantiles(values, n=10), 1):
            self.assertAlmostEqual(figures[f"p{10 * tenth}"] / exact, 1, delta=0.04)

    def test_a_table_collector(self):
        figures = self.results(block("TableCollector", file="t.csv"),
                               {"input": "1/3:5 2:'=a,b' 2:7", "clear": "2:0"})
        self.assertEqual(figures, {"count": 2, "rows": "2: =a,b; 2: 7"})
        self.assertEqual(self.rows("t.csv"), [["time", "value"], ["1/3", "5"], ["2", "'=a,b"], ["2", "7"]])

    def test_a_queues_figures_with_and_without_warm_up(self):
        queue = block("Queue", capacity=2), {"enqueue": "1:1 2:2 3:3 7:4", "requestdequeue": "4:0 6:0"}
        # Its length is 1 from time 1, 2 from 2, 1 from 4, 0 from 6, and 1 from 7.
        self.assertEqual(self.results(*queue), {
            "arrived": 4, "dequeued": 2, "reneged": 0, "overflowed": 1, "length": 1, "max_length": 2,
            "mean_length": 7 / 7, "mean_wait": 3.5, "max_wait": 4})
        self.assertEqual(self.results(*queue, "--warm-up", "5"), {
            "arrived": 1, "dequeued": 1, "reneged": 0, "overflowed": 0, "length": 1, "max_length": 1,
            "mean_length": 1 / 2, "mean_wait": 4, "max_wait": 4})

    def test_averages_reach_the_end_of_the_run_on_every_rank(self):
        model = self.bench({"b": (block("Timer", dt=100), {"start": "2:1"}, []),
                            "c": (block("Advance", delay="inf"), {"input": "2:1"}, [])})
        for options, busy, held in [([], 100 / 102, 100 / 102), (["--until", "8"], 6 / 8, 6 / 8),
                                    (["--until", "8", "--warm-up", "4"], 1, 1)]:
            results = self.summary(model, *options, "--partition", "round-robin",
                                   ranks=None if options else 4)["results"]
            self.assertEqual((results["b"]["utilisation"], results["c"]["mean_content"]), (busy, held))

    def test_the_warm_up_changes_no_message(self):
        model = self.bench({"b": (block("Counter"), series([7, 7, 7]), ["count"])})
        results = self.summary(model, "--warm-up", "1", "--output", "out.csv")["results"]
        self.assertEqual((results, self.outputs()["b/count"]), ({"b": {"count": 2}}, "0:1 1:2 2:3"))
        self.refuse(2, ["run", model, "--warm-up", "9", "--until", "5"], "beyond the end")
        self.succeed("run", model, "--warm-up", "1", "--until", "1", "--checkpoint", "saved")
        self.refuse(2, ["run", model, "--resume", "saved"], "--warm-up")


class Replications(Bench):
    def test_intervals_come_from_the_single_runs_on_any_number_of_ranks(self):
        model = [EXAMPLES / "mm1.yaml", "--until", "50"]
        whole = self.summary(*model, "--seed", "7", "--replications", "5", "--digest", "--output", "first.csv")
        self.assertEqual((whole["seeds"][0], len(set(whole["seeds"]))), (7, 5))
        runs = [self.summary(*model, "--seed", str(seed)) for seed in whole["seeds"]]
        waits = [run["results"]["queue"]["mean_wait"] for run in runs]
        interval = whole["intervals"]["queue"]["mean_wait"]
        self.assertAlmostEqual(whole["results"]["queue"]["mean_wait"], statistics.mean(waits))
        self.assertAlmostEqual(interval["half_width"], 2.776445 * statistics.stdev(waits) / 5 ** 0.5, 5)
        self.assertEqual(whole["transitions"], sum(run["transitions"] for run in runs))
        for ranks in 2, 7:
            spread = self.summary(*model, "--seed", "7", "--replications", "5", "--digest", ranks=ranks)
            for key in "results", "intervals", "digest", "seeds", "end_time":
                self.assertEqual(spread[key], whole[key])

    def test_the_text_has_the_intervals(self):
        text = self.succeed("run", EXAMPLES / "mm1.yaml", "--until", "50", "--replications", "3").stdout
        self.assertRegex(text, r"queue.mean_wait +[\d.]+ ± [\d.]+\n")
        single = self.summary(EXAMPLES / "mm1.yaml", "--until", "50", "--replications", "1")
        self.assertIsNone(single["intervals"]["stay"]["mean"]["half_width"])

    def test_the_first_failure_is_named_with_its_seed(self):
        model = self.model({"g": block("FunctionGenerator", function="1 / uniform_integer(0, 39)", limit=1)})
        words = ["run", model, "--replications", "500"]
        line = self.refuse(1, words, "replication ", "--seed")
        self.assertEqual(self.refuse(1, words, ranks=3), line)
        self.refuse(1, ["run", model, "--seed", line.split("--seed ")[1].split(")")[0]], "zero")

    def test_refusals(self):
        words = ["run", EXAMPLES / "mm1.yaml", "--replications"]
        self.refuse(2, [*words, "0"], "--replications")
        self.refuse(2, [*words, "1000001"], "at most 1000000")
        self.refuse(2, [*words, "2", "--checkpoint", "saved"], "cannot be saved")


class Theory(Bench):
    def agree(self, model, parameters, expected):
        """Each is within its 95% interval, and that is narrow enough to mean something."""
        intervals = self.summary(EXAMPLES / model, *parameters, "--until", "1500", "--warm-up", "100",
                                 "--replications", "12")["intervals"]
        for path, value in expected.items():
            name, figure = path.split(".")
            interval = intervals[name][figure]
            with self.subTest(path):
                self.assertLess(abs(interval["mean"] - value), interval["half_width"])
                self.assertLess(interval["half_width"], 0.15 * value)

    def test_mm1(self):
        load = 1 / 2
        self.agree("mm1.yaml", ["gap=1", "service=0.5"], {
            "queue.mean_wait": 0.5 * load / (1 - load), "queue.mean_length": load ** 2 / (1 - load),
            "stay.mean": 0.5 / (1 - load), "server.utilisation": load})

    def test_mmc(self):
        servers, offered = 3, 2
        busy = offered ** servers / factorial(servers) / (1 - offered / servers)
        waits = busy / (busy + sum(offered ** k / factorial(k) for k in range(servers)))
        self.agree("mmc.yaml", ["gap=0.5"], {"queue.mean_wait": waits / (servers - offered),
                                             "desks.mean_content": offered})

    def test_md1(self):
        load = 0.25 / 0.4
        self.agree("mmc.yaml", ["servers=1", "service=1/4", "exact=true"],
                   {"queue.mean_wait": load * 0.25 / (2 * (1 - load))})

    def test_balking_is_a_queue_with_room_for_four(self):
        chances = [0.9 ** k / sum(0.9 ** j for j in range(5)) for k in range(5)]
        self.agree("balking.yaml", [], {"balked.count": 1400 * chances[4], "server.utilisation": 1 - chances[0]})

    def test_jockeying_shortens_the_stay_and_loses_nobody(self):
        moving, staying = (self.summary(EXAMPLES / "jockeying.yaml", f"margin={margin}", "--until", "3000")
                           ["results"] for margin in ("2", "inf"))
        self.assertLess(moving["stay"]["mean"], 0.8 * staying["stay"]["mean"])

        def both(results, figure):
            return results["left.queue"][figure] + results["right.queue"][figure]

        self.assertGreater(both(moving, "reneged"), 100)
        self.assertEqual(both(moving, "arrived") - both(moving, "reneged"), both(staying, "arrived"))

    def test_the_processors_agree_with_a_recurrence(self):
        speeds = [4, 2, 5]
        results = self.summary(EXAMPLES / "processors.yaml", f"speeds={speeds}", "--output", "out.csv",
                               "--partition", "round-robin", ranks=2)["results"]
        jobs = sorted((*map(Fraction, value.strip("[]").split(", ")), Fraction(time))
                      for time, _, value in self.rows("out.csv")[1:])
        self.assertEqual(len(jobs), 500)
        idle_since, waits = [0, 0, 0], []
        for arrival, size, done in jobs:
            chosen = idle_since.index(min(idle_since))
            waits.append(max(0, idle_since[chosen] - arrival))
            idle_since[chosen] = arrival + waits[-1] + size / speeds[chosen]
            self.assertEqual(done, idle_since[chosen])
        self.assertEqual((results["queue"]["mean_wait"], results["queue"]["max_wait"]),
                         (float(sum(waits) / 500), float(max(waits))))

    def test_check_finds_nothing_in_the_examples(self):
        for path in EXAMPLES.glob("*.yaml"):
            self.assertIn("0 errors, 0 warnings", self.succeed("check", path).stdout)


if __name__ == "__main__":
    unittest.main()
