"""Help, lists, and what a mistyped command line is told."""

import os
import pty
import re
import select
import subprocess
import unittest

from support import EXADEVS, ROOT, TIMEOUT, Case


class Usage(Case):
    program = EXADEVS

    def test_help_names_the_commands(self):
        done = self.succeed("--help")
        self.assertEqual(done.stderr, "")
        self.assertRegex(done.stdout, r"\n  run +Simulate")
        self.assertRegex(done.stdout, r"\n  list +Show")
        self.assertEqual(self.succeed("help").stdout, done.stdout)
        self.assertEqual(self.succeed("help", "run").stdout, self.succeed("run", "-h").stdout)

    def test_the_page_and_the_help_have_the_same_options(self):
        in_help = re.findall(r"^  (--[a-z-]+)", self.succeed("run", "--help").stdout, re.M)
        page = (ROOT / "docs/command-line.md").read_text(encoding="utf-8")
        self.assertIn("--until", in_help)
        self.assertCountEqual(in_help, set(re.findall(r"^\| `(--[a-z-]+)", page, re.M)))

    def test_ranks_print_help_once(self):
        self.assertEqual(self.succeed("--help", ranks=3).stdout, self.succeed("--help").stdout)

    def test_version(self):
        self.assertRegex(self.succeed("--version").stdout, r"^exadevs \d+\.\d+\.\d+\n$")

    def test_no_command_is_bad_usage(self):
        done = self.launch()
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertIn("Usage:", done.stderr)

    def test_list_shows_models_and_parameters(self):
        models = re.findall(r"^  (\S+)", self.succeed("list").stdout, re.M)
        self.assertLessEqual({"devstone", "phold", "tick-counter", "zero-burst"}, set(models))
        self.assertRegex(self.succeed("list", "tick-counter").stdout, r"fast=0.1 +period")

    def test_mistakes_get_a_suggestion(self):
        for line, phrase in {
            "rnu devstone": "Did you mean 'run'?",
            "devstone": "Did you mean 'run devstone'?",
            "model.yaml": "Did you mean 'run model.yaml'?",
            "--until 5 run phold": "put the command first",
            "run": "Choose from: devstone",
            "run width=3": "no model is named",
            "run devston": "Did you mean 'devstone'?",
            "list fold": "Did you mean 'phold'?",
            "run devstone widht=3": "Did you mean 'width'?",
            "run devstone --untill 3": "Did you mean '--until'?",
            "run devstone -until 3": "Did you mean '--until'?",
            "run devstone until=3": "Did you mean '--until 3'?",
            "run devstone --width 3": "Did you mean 'width=3'?",
            "run devstone --width=3": "Did you mean 'width=3'?",
            "run devstone -n 4": "mpirun -n",
            "run devstone --partition meti": "Did you mean 'metis'?",
            "run devstone --semantics clasic": "Did you mean 'classic'?",
        }.items():
            with self.subTest(line):
                self.refuse(2, line.split(), phrase)

    def test_bad_values_are_named(self):
        for line, phrase in {
            "width=x": "width=x",
            "width": "NAME=VALUE",
            "--until 5m": "'m' is not a unit",
            "--until -1": "before the start",
            "--until": "--until needs a TIME",
            "--output --json": "--output needs a FILE",
            "--until 1 --until 2": "--until is given twice",
            "--seed -1": "--seed",
            "--seed 18446744073709551616": "--seed",
            "--trace t.txt": ".csv, .jsonl, .vcd or .html",
            "--trace-filter a": "needs --trace",
            "--output no/such/folder.csv": "cannot create",
            "--output -": "needs a file",
            "--input missing.csv": "missing.csv",
        }.items():
            with self.subTest(line):
                self.refuse(2, ["run", "devstone", *line.split()], phrase)

    def test_a_file_of_another_kind_is_no_model(self):
        self.refuse(2, ["run", self.save("model.txt", "exadevs: 1")], ".yaml, .yml, .json or .xml")
        self.refuse(2, ["run", "missing.YAML"], "missing.YAML: ", ranks=2)

    def test_a_terminal_shows_a_bar(self):
        reader, terminal = pty.openpty()
        self.addCleanup(os.close, reader)
        command = [EXADEVS, "run", "tick-counter", "--until", "1e15"]
        with subprocess.Popen(command, stderr=terminal) as process:
            os.close(terminal)
            try:
                shown = b""
                while b"\033[K" not in shown and select.select([reader], [], [], TIMEOUT)[0]:
                    shown += os.read(reader, 4096)
            finally:
                process.kill()
        self.assertRegex(shown, rb"^\r\[ +\] 0%, time [^\n]* transitions, [^\n]* left\033\[K")


unittest.main()
