"""The tracers' figures and files, and the profile as weights."""

import re
import statistics
import unittest
from xml.etree import ElementTree

from bench import EXAMPLES, Bench
from scenarios import block

ALL = ["--statistics", "all=queue.enqueue -> processor[*].work.finished",
       "--statistics", "queue.enqueue -> queue.dequeue, queue.renege",
       "--footprint", "processor.work.start=value[1] / 3", "--footprint", "done=sqrt(now)",
       "--footprint-items", "items.csv", "--profile", "profile.csv",
       "--plot", "plot.html", "--plot-port", "pick.output", "--plot-port", "done"]


class Tracers(Bench):
    def line(self):
        """Items 1, 2 and 4 arrive at times 0, 1 and 6, and each stays for twice its value."""
        return self.bench({"b": (block("Advance", delay="2 * value"), {"input": "0:1 1:2 6:4"}, ["output"])})

    def test_statistics(self):
        words = [self.line(), "--statistics", "b.input -> b.output"]
        self.assertEqual(self.summary(*words)["results"]["statistics"], {
            "entered": 3, "left": 3, "content": 0, "max_content": 2, "mean_content": 1, "mean_time": 14 / 3})
        self.assertEqual(self.summary(*words, "--warm-up", "3", "--until", "8")["results"]["statistics"], {
            "entered": 1, "left": 1, "content": 1, "max_content": 1, "mean_content": 4 / 5, "mean_time": 4})

    def test_footprint(self):
        results = self.summary(self.line(), "--footprint", "b.input=value * 10", "--footprint", "b/output=0.1",
                               "--footprint-items", "items.csv")["results"]
        self.assertEqual((results["footprint"], results["footprint.b"]), ({"total": 70.3}, {"cost": 70}))
        self.assertEqual(self.rows("items.csv")[1:], [["item", "cost"], ["4", "40.1"], ["2", "20.1"], ["1", "10.1"]])

    def test_profile(self):
        summary = self.summary(self.line(), "--profile", "profile.csv")
        self.assertEqual(self.rows("profile.csv")[1:], [
            ["model", "event", "port", "from", "count"], ["b", "internal", "", "", "3"],
            ["b", "external", "", "", "3"], ["b", "received", "input", "b_input", "3"],
            ["b", "sent", "output", "", "3"], ["b_input", "internal", "", "", "3"],
            ["b_input", "sent", "output", "", "3"]])
        self.assertEqual(summary["transitions"], 9)

    def test_all_are_the_same_across_ranks_and_checkpoints(self):
        def outcome(*options, **launch):
            summary = self.summary(EXAMPLES / "processors.yaml", "jobs=60", *ALL, *options, **launch)
            return summary["results"], [self.load(name) for name in ("items.csv", "profile.csv", "plot.html")]

        whole = outcome()
        self.assertEqual(whole[0]["statistics"]["mean_content"], whole[0]["queue"]["mean_length"])
        self.assertEqual(whole[0]["statistics"]["mean_time"], whole[0]["queue"]["mean_wait"])
        outcome("--until", "40", "--checkpoint", "saved", "--partition", "round-robin", ranks=3)
        self.assertEqual(outcome("--resume", "saved", ranks=2), whole)
        self.refuse(2, ["run", EXAMPLES / "processors.yaml", "jobs=60", "--resume", "saved"], "--")
        replicated = outcome("--replications", "3")
        self.assertEqual((replicated[0]["statistics.all"]["left"], replicated[1]), (60, whole[1]))

    def test_they_watch_models_written_in_cpp(self):
        summary = self.summary("phold", "lps=8", "--until", "5", "--profile", "profile.csv")
        rows = self.rows("profile.csv")[2:]
        self.assertEqual(sum(int(row[4]) for row in rows if row[1] == "received"), summary["results"]["events"])

    def test_mistakes(self):
        model = self.line()
        for words, phrase in [
            (["--statistics", "b.input"], "ENTRY"), (["--statistics", "b.inptu -> b.output"], "'input'?"),
            (["--statistics", "c.input -> b.output"], "--statistics 'c' matches nothing"),
            (["--statistics", " -> b.output"], "--statistics"),
            (["--footprint", "b.input"], "PORT=COST"), (["--footprint", "b.input=valu"], "'value'?"),
            (["--footprint-items", "x.csv"], "needs"), (["--plot", "p.html"], "--plot-port"),
            (["--plot", "p.png", "--plot-port", "b.input"], ".html"),
            (["--plot-port", "b.input", "--quartiles", "tukee"], "'tukey'?"),
            (["--profile", model], "would overwrite"), (["--profile", "x", "--output", "x"], "would overwrite"),
        ]:
            with self.subTest(words):
                self.refuse(2, ["run", model, *words], phrase)
        self.refuse(1, ["run", model, "--footprint", "b.input=1 / (value - 2)"], "at time 1")


class Plots(Bench):
    def plot(self, values, *options):
        inputs = {"input": " ".join(f"{time}:{value}" for time, value in enumerate(values))}
        return self.summary(self.bench({"b": (block("Finish"), inputs, [])}), "--plot", "p.html",
                            "--plot-port", "b.input", *options)["results"]["plot.b.input"]

    def test_quartile_rules(self):
        def halves(values, outer):
            return statistics.median(values[:outer]), statistics.median(values[-outer:])

        for count in range(5, 9):
            values = [k * k for k in range(1, count + 1)]
            for rule, expected in {
                "default": halves(values, (count - 1) // 2),
                "tukey": halves(values, (count + 1) // 2),
                "moore-mccabe": halves(values, count // 2),
                "minitab": tuple(statistics.quantiles(values, method="exclusive")[::2]),
                "freund-perles": tuple(statistics.quantiles(values, method="inclusive")[::2]),
                "mendenhall-sincich": {5: (4, 16), 6: (4, 25), 7: (4, 36), 8: (9, 36)}[count],
            }.items():
                figures = self.plot(values[::-1], "--quartiles", rule)
                self.assertEqual((figures["q1"], figures["q3"]), expected, (count, rule))
                self.assertEqual(figures["median"], statistics.median(values))

    def charts(self):
        return [ElementTree.fromstring(svg) for svg in re.findall(r"<svg.*?</svg>", self.load("p.html"))]

    def test_the_charts_show_the_values(self):
        self.plot([1, 2, 2, 3, 3, 3, 4, 41, "'text'"], "--bins", "20")
        series, histogram, box = self.charts()
        self.assertEqual(len(series.find(".//polyline").get("points").split()), 8)
        self.assertEqual([title.text for title in histogram.iter("title")],
                         ["1 to 3: 3", "3 to 5: 4", "39 to 41: 1"])
        self.assertEqual(len(list(box.iter("circle"))), 1)
        self.assertIn("1 message with no finite number", self.load("p.html"))

    def test_odd_series_give_finite_charts(self):
        for values in [7], [0, 0], ["1e308", "-1e308"], ["1e-320", 0], ["1e300", "1e300"], [1, "inf"]:
            with self.subTest(values):
                self.plot(values)
                self.assertEqual(len(self.charts()), 3)
                self.assertNotRegex("".join(re.findall(r"<svg.*?</svg>", self.load("p.html"))), "nan|inf")
        self.assertEqual(self.plot(["'a'"]), {"count": 0})


class Weights(Bench):
    def uneven(self):
        """The first 8 of 40 generators are 30 times as busy as the others."""
        return [self.model({"g[40]": block("ConstantGenerator", dt="if(index < 8, 1, 30)")},
                           ["g[index].output -> g[(index + 1) % 40].value after 1"]), "--until", "300"]

    def test_a_profile_balances_the_ranks(self):
        model = self.uneven()
        alone = self.summary(*model, "--profile", "profile.csv", "--digest")

        def imbalance(*options):
            summary = self.summary(*model, "--digest", *options, ranks=2)
            self.assertEqual(summary["digest"], alone["digest"])
            return max(summary["rank_transitions"]) / summary["transitions"]

        self.assertGreater(imbalance("--partition", "blocks"), 0.85)
        for method in "auto", "blocks", "metis":
            self.assertLess(imbalance("--partition", method, "--weights", "profile.csv"), 0.6, method)

    def test_weights_can_be_written_by_hand(self):
        self.save("w.csv", "Model;Weight\r\ng[0:4];2,5\r\n".encode("utf-16"))
        summary = self.summary(*self.uneven(), "--weights", "w.csv", "--partition", "blocks", ranks=2)
        self.assertEqual(summary["rank_atomics"], [2, 38])

    def test_bad_weights(self):
        words = ["run", *self.uneven(), "--weights", "w.csv"]
        for text, phrase in [("model,count\nh,1\n", "w.csv:2"), ("model,count\ng,-1\n", "not a count"),
                             ("model,count\ng,0\n", "no transition"),
                             ("# exadevs profile 2\nmodel,count\ng,1\n", "2")]:
            self.save("w.csv", text)
            self.refuse(2, words, phrase)
        self.refuse(2, [*words, "--partition", "round-robin"], "auto, blocks or metis")


if __name__ == "__main__":
    unittest.main()
