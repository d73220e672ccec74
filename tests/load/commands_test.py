"""Every command with loaded models."""

import csv
import json
import shutil
import sys
import unittest

from loading import LOAD, PROJECT, RING, LoadCase, environment
from support import ROOT

sys.path.append(str(ROOT / "tests/edit"))
from server_test import Editor

STATION = """exadevs: 1
types:
  Top:
    parameters: {service: 2}
    inputs: {in: integer}
    outputs: {done: integer}
    components:
      station: {type: "@NAME@-station", service: service}
    couplings: [in -> station.in, station.done -> done]
"""


class Commands(LoadCase):
    def test_list_and_check(self):
        self.assertRegex(self.succeed("list", "cell", *LOAD).stdout, r"state=0 +the first state")
        for model in "ring", "ring.yaml":
            self.assertIn("0 errors", self.succeed("check", model, *LOAD).stdout)

    def test_draw_shows_each_port_and_coupling_once(self):
        pictures = [self.succeed("draw", model, *LOAD, "--component", "cells[0]").stdout
                    for model in ("ring", "ring.yaml")]
        for part in " -> ", "class=port", ">side<", "class=atomic":
            self.assertEqual(pictures[1].count(part), pictures[0].count(part), part)
        self.assertNotIn("outlet", self.succeed("draw", "ring.yaml", *LOAD, "--ranks", "2").stdout)

    def test_export_refuses(self):
        self.refuse(2, ["export", "ring.yaml", "--cpp", *LOAD], "ring.yaml:8:", "written in C++")

    def test_the_library_is_not_overwritten(self):
        self.refuse(2, ["run", "ring", *LOAD, "--output", "libmine.so"], "would overwrite a library")

    def test_replications(self):
        alone, spread = (self.summary("ring.yaml", *LOAD, "--replications", "3", "--digest",
                                      ranks=ranks) for ranks in (None, 2))
        self.assertEqual(spread["digest"], alone["digest"])

    def test_resuming_needs_the_same_library(self):
        for model in "ring", "ring.yaml":
            whole = self.summary(model, *LOAD, "--digest")["digest"]
            self.summary(model, *LOAD, "--digest", "--until", "7", "--checkpoint", model + ".saved")
            resume = [model, "--digest", "--resume", model + ".saved"]
            moved = shutil.copy(self.library, self.folder / "moved.so")
            self.assertEqual(self.summary(*resume, "--load", moved, ranks=2)["digest"], whole)
            self.refuse(2, ["run", *resume], "unknown")
            self.rebuild()
            self.refuse(2, ["run", *resume, *LOAD], "revision of the model")

    def test_a_model_s_own_revision_outlasts_a_rebuild(self):
        with environment(REVISION="1"):
            self.summary("ring", *LOAD, "--until", "7", "--checkpoint", "saved")
            self.rebuild()
            self.assertTrue(self.summary("ring", *LOAD, "--resume", "saved")["resumed"])

    def test_explore_forks_inside_the_library(self):
        self.save("station.yaml", STATION)
        self.save("in.csv", 'time,port,value\n1,in,1\n"[2,4]",in,2\n')
        for model, more, ranks in [("@NAME@-station", [], None), ("station.yaml", [], None),
                                   ("station.yaml", ["--spawn", "1"], 1)]:
            done = self.succeed("explore", model, "service=2", "--load", PROJECT, "--input", "in.csv",
                                "--leaves", "leaves", *more, ranks=ranks)
            ends = {json.loads(line)["outputs"][1]["time"] for line in self.load("leaves").splitlines()}
            self.assertEqual(ends, {"5", "(5,6]"}, done.stderr)

    def test_an_uncertain_parameter_reaches_a_component(self):
        self.save("station.yaml", STATION)
        self.save("in.csv", "time,port,value\n1,in,1\n")
        self.succeed("explore", "station.yaml", "service=[2,3]", "--load", PROJECT, "--input",
                     "in.csv", "--leaves", "leaves")
        self.assertEqual(json.loads(self.load("leaves"))["outputs"][0]["time"], "[3,4]")

    def test_a_sweep_goes_on_from_another_folder(self):
        self.succeed("sweep", "cell", "state=1", *LOAD, "--digest", "--ranks", "2")
        more = ["sweep", "cell", "state=1,2", "--digest", "--ranks", "2"]
        self.assertIn(f"--load={self.library}", self.succeed(*more, *LOAD, "--dry-run").stdout)
        self.rebuild()
        done = self.execute(["env", "-C", "sweep", self.program, *more, "--out", ".", "--load",
                             "../libmine.so"])
        self.assertRegex(done.stderr, "(?s)1 of 2 runs.*a library has changed")
        rows = csv.DictReader(self.load("sweep/results.csv").splitlines())
        self.assertEqual([row["digest"] for row in rows],
                         [self.summary("cell", f"state={n}", *LOAD, "--digest")["digest"]
                          for n in (1, 2)])


class Editing(LoadCase, Editor):
    def test_the_editor_offers_checks_and_runs_them(self):
        self.start("ring.yaml", *LOAD)
        self.assertIn("Cells in a row", self.request("/").text)
        checked = self.ask("/check", {"text": RING})
        self.assertEqual(checked["ports"][0]["inputs"], ["in", "side"])
        self.succeed("run", "ring.yaml", *LOAD, "--output", "out.csv")
        self.assertEqual(self.ask("/run", {"text": RING})["outputs"], self.load("out.csv"))


if __name__ == "__main__":
    unittest.main()
