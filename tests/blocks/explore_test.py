"""Blocks under `explore`: each leaf's witness must make an ordinary run send what the leaf says."""

import json
import unittest
from fractions import Fraction

from bench import Bench, events
from scenarios import SCENARIOS, UNTIL, block


def holds(text, number):
    """Whether an interval such as [1,3), or a single number, has it."""
    if text[0] not in "[(":
        return Fraction(text) == number
    low, high = map(Fraction, text[1:-1].split(","))
    return low < number < high or (number, text[0]) == (low, "[") or (number, text[-1]) == (high, "]")


class Exploring(Bench):
    def leaves(self, model, rows):
        self.save("in.csv", "time,port,value\n" + "".join(f'"{t}",{p},"{v}"\n' for t, p, v in rows))
        self.succeed("explore", model, "--input", "in.csv", "--until", UNTIL, "--leaves", "leaves.jsonl")
        return [json.loads(line) for line in self.load("leaves.jsonl").splitlines()]

    def replay(self, model, leaf):
        self.save("witness.csv", "time,port,value\n" + "".join(
            f'{event["time"]},{event["port"]},"{event["value"]}"\n' for event in leaf["witness"]))
        self.succeed("run", model, "--input", "witness.csv", "--until", UNTIL, "--output", "out.csv")
        sent = self.rows("out.csv")[1:]
        self.assertEqual([port for _, port, _ in sent], [output["port"] for output in leaf["outputs"]])
        for (time, _, value), output in zip(sent, leaf["outputs"]):
            self.assertTrue(holds(output["time"], Fraction(time)), (time, output))
            said = str(output["value"])
            if said[0] in "[(" and value[0] != "[":
                self.assertTrue(holds(said, Fraction(value)), (value, output))
            elif value[0] != "[":
                self.assertEqual(value, said)

    def test_every_scenario_with_an_uncertain_first_event(self):
        forks = 0
        for name, (component, inputs, outputs) in SCENARIOS.items():
            if name in ("numbers", "random"):
                continue
            rows = [(time, f"in-{port}", value.strip("'")) for port, text in inputs.items()
                    for time, value in events(text)]
            # A slope over an uncertain span is not linear.
            if rows and name != "slope":
                rows[0] = (f"[{rows[0][0]},{Fraction(rows[0][0]) + Fraction(5, 4)}]", *rows[0][1:])
            model = self.model({"b": component},
                               [f"in-{port} -> b.{port}" for port in inputs] + [f"b.{port} -> {port}" for port in outputs],
                               inputs={f"in-{port}": "list" if name == "unpack" else "any" for port in inputs},
                               outputs=list(outputs))
            with self.subTest(name):
                leaves = self.leaves(model, rows)
                forks += len(leaves) - 1
                for leaf in leaves[:1] + leaves[1:][-1:]:
                    self.replay(model, leaf)
        self.assertGreater(forks, 40)

    def test_figures_of_uncertain_times_do_not_fork(self):
        model = self.model(
            {"queue": block("SimpleQueue", requests=1), "server": block("Timer", dt=10),
             "when": block("Transformer", function="now"), "mean": "Collector", "median": "EstimateCollector"},
            ["job -> queue.enqueue", "queue.dequeue -> server.start", "server.finished -> queue.requestdequeue",
             "server.finished -> done", "queue.dequeue -> when.input", "when.transformed -> mean.input",
             "when.transformed -> median.input"], inputs=["job"], outputs=["done"])
        (leaf,) = self.leaves(model, [("[1,2]", "job", 1), ("[3,4]", "job", 2), ("[5,6]", "job", 3)])
        self.assertEqual([output["time"] for output in leaf["outputs"]], ["[11,12]"])


if __name__ == "__main__":
    unittest.main()
