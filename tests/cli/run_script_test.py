"""What scripts/run hands to mpirun, with stand-ins for it and for the tools that set up."""

import os
import unittest

from support import ROOT, Case


class RunScript(Case):
    def script(self, *words, launcher='printf "%s\\0" "$@"', **variables):
        for tool in "apt-get", "sudo", "cmake":
            self.stand_in(tool, "echo noise")
        self.stand_in("mpirun", launcher)
        environment = {name: value for name, value in os.environ.items() if name != "EXADEVS_RANKS"}
        environment.update(variables, PATH=f"{self.folder}:{os.environ['PATH']}")
        return self.execute([ROOT / "scripts/run", *words], env=environment)

    def stand_in(self, tool, body):
        (self.folder / self.save(tool, f"#!/bin/sh\n{body}\n")).chmod(0o755)

    def test_by_default_it_runs_devstone_on_two_ranks(self):
        self.assertEqual(self.script().stdout.split("\0")[:5],
                         ["-n", "2", str(ROOT / "build/exadevs"), "run", "devstone"])

    def test_arguments_arrive_unchanged(self):
        words = ["run", "two words.yaml", "", "*", "$HOME", "a='b' \"c\"", "x\ny", "--json"]
        self.assertEqual(self.script(*words, EXADEVS_RANKS="5").stdout.split("\0"),
                         ["-n", "5", str(ROOT / "build/exadevs"), *words, ""])

    def test_the_folder_the_message_and_the_status_pass_through(self):
        done = self.script("list", launcher="pwd -P; echo broken >&2; exit 2")
        self.assertEqual((done.returncode, done.stdout), (2, f"{self.folder.resolve()}\n"))
        self.assertTrue(done.stderr.endswith("broken\n"))

    def test_a_bad_rank_count(self):
        done = self.script(EXADEVS_RANKS="two")
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertIn("EXADEVS_RANKS", done.stderr)


unittest.main()
