"""'explore' as its users type it."""

import json
import re
import shutil
import unittest

from exploring import JOBS, PRESSES, ExploreCase, overlapping_jobs
from support import ROOT

SENSOR = """exadevs: 1
main: Sensor
types:
  Sensor:
    inputs: {{in: {domain}}}
    outputs: {{out: any}}
    variables: {{x: 0}}
    initial: idle
    states:
      idle: {{external: {{port: in, do: {{x: "{formula}"}}, to: busy}}}}
      busy: {{lasts: {lasts}, internal: {{send: {{out: x}}, to: idle}}}}
"""


def outputs(leaf):
    return [(output["value"], output["time"]) for output in leaf["outputs"]]


def event(value):
    return f'time,port,value\n"[1,2]",in,"{value}"\n'


class Classics(ExploreCase):
    def test_the_traffic_light_has_an_early_a_tied_and_a_late_branch(self):
        self.assertEqual([outputs(leaf) for leaf in self.leaves("traffic-light", PRESSES)], [
            [("walk", "[6,8]"), ("wait", "[22,24]")],
            [("walk", "[7,8]"), ("wait", "[22,23]")],
            [("walk", "[12,13)"), ("wait", "[27,28)")]])

    def test_the_processor_serves_its_jobs_in_either_order(self):
        for method in ("exact", "bounds"):
            leaves = self.leaves("processor", JOBS, "--method", method)
            self.assertEqual({leaf["exact"] for leaf in leaves}, {method == "exact"})
            self.assertEqual({tuple(value for value, _ in outputs(leaf)) for leaf in leaves},
                             {order for a in (1, 2) for b in (3, 4) for order in ((a, b), (b, a))})
            for position, hull in enumerate(([3, 4], [4, 5])):
                ends = [float(end) for leaf in leaves
                        for end in re.findall(r"[\d.]+", outputs(leaf)[position][1])]
                self.assertEqual([min(ends), max(ends)], hull)

    def test_questions(self):
        asked = ["sign at 14", "light at 7", "sign=walk before 6", "sign=walk BEFORE 13",
                 "When sign=wait"]
        summary = self.explore("traffic-light", PRESSES, *(f"--ask={text}" for text in asked))
        answers = summary["answers"]
        self.assertEqual([(one["answer"], [outcome["outcome"] for outcome in one["outcomes"]])
                          for one in answers],
                         [("always", ["walk"]), ("possibly", ["{colour: orange}", "{colour: white}"]),
                          ("never", ["no"]), ("always", ["yes"]), ("always", ["yes"])])
        self.assertEqual([answers[4][key] for key in ("earliest", "latest", "times")],
                         ["22", "28", "[22,28)"])

    def test_a_saved_witness_replays(self):
        self.explore("traffic-light", PRESSES, "white=[10,20]", "--ask", "sign=wait before 17.5",
                     "--save-witness", "w.csv")
        parameter = re.search(r"white=\S+", self.load("w.csv"))[0]
        self.succeed("run", "traffic-light", parameter, "--input", "w.csv", "--output", "out.csv")
        self.assertLess(float(self.rows("out.csv")[2][0]), 17.5)

    def test_an_uncertain_initial_state_gives_several_starts(self):
        nodes = json.loads(self.tree("processor", JOBS, "queued=(0,3]"))["nodes"]
        self.assertEqual([node["states"]["processor"] for node in nodes if node["parent"] is None],
                         [f"{{jobs: ({jobs}), remaining: 1}}" for jobs in ("-1", "-2 -1", "-3 -2 -1")])


class Files(ExploreCase):
    def test_input_as_people_save_it(self):
        expected = self.tree("traffic-light", PRESSES.replace("[1,3]", "[1.5,3]"))
        for text in ('Time;Port;Value\r\n"[1,5;3]";Button;1\r\n8±1;button;1\r\n'.encode("cp1252"),
                     "t\tport\tvalue\n2,25+-0,75\tbutton\t1\n[7, 9]\tbutton\t1\n".encode("utf-16"),
                     "[1.5,3],button,1\n[7,9],button,1\n",
                     "time port value\n[1500ms, 3s] button 1\n8+/-1 button 1\n"):
            with self.subTest(text):
                self.assertEqual(self.tree("traffic-light", text), expected)

    def test_the_output_tree_keeps_only_outputs_and_endings(self):
        nodes = json.loads(self.tree("traffic-light", PRESSES, "--tree-of", "outputs"))["nodes"]
        self.assertEqual([(node["id"], node["parent"]) for node in nodes if "end" not in node],
                         [(0, None), (2, 0), (3, 0), (6, 3), (7, 0), (8, 2), (10, 7)])
        self.assertFalse(any("states" in node for node in nodes))

    def test_texts_stay_texts(self):
        text = r'"]; x -> y [label="\N &lt; [1,2]'
        model = self.save("m.yaml", SENSOR.format(domain="text", formula="value", lasts=1))
        events = event(text.replace('"', '""'))
        self.assertEqual(outputs(self.leaves(model, events)[0]), [(text, "[2,3]")])
        self.assertEqual(outputs(self.leaves(model, event("[1,2]"))[0]), [("[1,2]", "[2,3]")])
        self.explore(model, events, "--tree", "tree.dot")
        drawn = self.execute(["dot", "-Tjson", "tree.dot"])
        self.assertEqual(drawn.returncode, 0, drawn.stderr)
        nodes = json.loads(drawn.stdout)["objects"]
        self.assertEqual(len(nodes), 3)
        self.assertIn(f"out: out={text}", [step.get("text") for step in nodes[2]["_ldraw_"]])

    def test_mistakes(self):
        self.save("in.csv", PRESSES)
        light = ["explore", "traffic-light", "--input", "in.csv"]
        for words, phrase in ((["--method", "bound"], "'bounds'"),
                              (["--order", "values"], "needs --method bounds"),
                              (["--method", "bounds", "--order", "color"], "'colour'"),
                              (["--ask", "lihgt at 3"], "'light'"),
                              (["--ask", "when sing=walk"], "'sign'"),
                              (["--ask", "light at 100"], "--until"),
                              (["--ask", "is it red"], "'light at 14'"),
                              (["--tree", "tree.txt"], ".json"),
                              (["--leaves", "in.csv"], "would overwrite"),
                              (["--leaves", "no/such.jsonl"], "no/such.jsonl"),
                              (["--group-size", "2"], "the job has 1"),
                              (["--max-memory", "lots"], "512M"),
                              (["red=[3,1]"], "lower end first"),
                              (["red=[-1,3]"], "not negative")):
            with self.subTest(words):
                self.refuse(2, [*light, *words], phrase)
        for row, phrase in (('"[3,1]",button,1', "lower end first"), ("1±2,button,1", "before time 0"),
                            ('"[1,inf)",button,1', "finite"), ('1,button,"(1,2)"', "no whole number"),
                            ('1,button,"[2,1]"', "lower end first"), ('1,button,"[1,1e10]"', "whole")):
            with self.subTest(row):
                self.save("in.csv", f"time,port,value\n{row}\n")
                self.refuse(2, light, "in.csv:2", phrase)


class Methods(ExploreCase):
    def sensor(self, domain, formula="value", lasts=1):
        return self.save("m.yaml", SENSOR.format(domain=domain, formula=formula, lasts=lasts))

    def values(self, *arguments):
        return [outputs(leaf)[0][0] for leaf in self.leaves(*arguments)]

    def test_a_product_needs_bounds(self):
        model = self.sensor("integer", "elapsed * elapsed")
        self.refuse(1, ["explore", model, "--input", self.save("in.csv", event(1))],
                    "model 'Sensor'", "not linear", "--method bounds")
        self.assertEqual(self.values(model, event(1), "--method", "bounds"), ["[1,4]"])

    def test_a_real_needs_bounds(self):
        model = self.sensor("real", "sqrt(value) * 2")
        self.refuse(2, ["explore", model, "--input", self.save("in.csv", event("[4,9]"))],
                    "in.csv:2", "--method bounds")
        low, high = json.loads(self.values(model, event("[4,9]"), "--method", "bounds")[0])
        self.assertTrue(4 - 1e-12 < low <= 4 and 6 <= high < 6 + 1e-12)

    def test_integers_branch_up_to_the_limit(self):
        model = self.sensor("integer")
        self.assertEqual(self.values(model, event("3±2")), [1, 2, 3, 4, 5])
        self.assertEqual(self.values(model, event("3±2"), "--method", "bounds"), ["[1,5]"])
        self.assertEqual(self.values(model, event("3±2"), "--method", "bounds",
                                     "--max-branches-per-step", "5"), [1, 2, 3, 4, 5])

    def test_intersecting_orders_tightens_the_bounds(self):
        def idle_times(*orders):
            leaves = self.leaves(self.sensor("integer", "elapsed"), '"[0,1]",in,1\n"[1,2]",in,2\n',
                                 "--method", "bounds", *(f"--order={order}" for order in orders))
            return {outputs(leaf)[1][0] for leaf in leaves if len(leaf["outputs"]) == 2}
        self.assertEqual(idle_times("schedule"), {0, "(-1,1]"})
        for orders in (["x"], ["values"], ["schedule", "x"], []):
            self.assertEqual(idle_times(*orders), {0, "(0,1]"})

    def test_a_failure_is_a_leaf_with_a_witness(self):
        model = self.sensor("integer", "elapsed - 1.5", "x")
        done = self.launch("explore", model, "--input", self.save("in.csv", event(1)),
                           "--leaves", "leaves.jsonl", "--save-witness", "w.csv")
        self.assertEqual(done.returncode, 1)
        self.assertIn("cannot last [-0.5,0)", done.stderr)
        leaves = [json.loads(line) for line in self.load("leaves.jsonl").splitlines()]
        self.assertEqual([(leaf["end"], outputs(leaf)) for leaf in leaves],
                         [("failure", []), ("passive", [(0, "1.5")]), ("passive", [("(0,0.5]", "(1.5,2.5]")])])
        self.refuse(1, ["run", model, "--input", "w.csv"], "cannot last -0.25")


class Limits(ExploreCase):
    def test_each_limit_leaves_a_partial_tree(self):
        for limit, value in (("max-nodes", "500"), ("max-wall", "50ms"), ("max-memory", "1M")):
            with self.subTest(limit):
                summary = self.explore("processor", overlapping_jobs(40), f"--{limit}", value,
                                       "--ask", "out=39 before 100")
                self.assertEqual((summary["stopped_by"], summary["results"]["complete"]), (limit, False))
                self.assertEqual(summary["answers"][0]["answer"], "possibly")

    def test_resuming_gives_the_whole_tree_and_refuses_another(self):
        expected = self.tree("processor", overlapping_jobs(4))
        words = ["explore", "processor", "--input", "in.csv", "--checkpoint", "saved"]
        self.assertEqual(self.launch(*words, "--max-nodes", "100").returncode, 75)
        self.assertEqual(self.launch(*words, "--resume", "saved", "--max-nodes", "300",
                                     ranks=3).returncode, 75)
        self.assertEqual(self.tree("processor", overlapping_jobs(4), "--resume", "saved", ranks=2),
                         expected)
        self.refuse(2, [*words, "duration=2"], "another run", "duration")
        self.refuse(2, ["run", "processor", "--resume", "saved"], "'explore'")
        self.save("in.csv", overlapping_jobs(5))
        self.refuse(2, [*words[:4], "--resume", "saved"], "input")

    def test_a_checkpoint_of_format_1_resumes(self):
        shutil.copytree(ROOT / "tests/uncertainty/format-1", self.folder / "saved")
        self.assertEqual(self.tree("processor", JOBS, "--resume", "saved"), self.tree("processor", JOBS))


if __name__ == "__main__":
    unittest.main()
