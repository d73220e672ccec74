"""What a newcomer does: questions in other spellings, Ctrl-C, and words in the wrong place."""

import json
import os
import signal
import subprocess
import time
import unittest

from support import EXADEVS, MPIEXEC, ROOT, TIMEOUT, Case

CLOCK = """
exadevs: 1
types:
  Clock:
    outputs: {tick: integer}
    variables: {n: 1}
    states:
      running:
        lasts: 1
        internal: {send: {tick: n}, do: {n: n + 1}}
"""
SAMPLER = """
exadevs: 1
types:
  Sampler:
    outputs: [half, whole, real, tiny, word, code, pair]
    states:
      waiting:
        lasts: 1
        internal:
          to: done
          send: {half: 1/2, whole: 500, real: real(2), tiny: real(1e-9), word: "'walk'",
                 code: "'007'", pair: "[1, 'a, b']"}
      done: {}
"""
MM1 = str(ROOT / "examples/blocks/mm1.yaml")


class Newcomer(Case):
    program = EXADEVS


class Questions(Newcomer):
    def ask(self, *values):
        words = [word for value in values for word in ("--ask", f"when {value}")]
        done = self.succeed("explore", self.save("sampler.yaml", SAMPLER), "--json", *words)
        answers = [answer["answer"] for answer in json.loads(done.stdout)["answers"]]
        return dict(zip(values, answers)), done.stderr

    def test_a_value_is_found_in_any_spelling(self):
        answers, remarks = self.ask(
            "half=1/2", "half=0.50", "half=500ms", "whole=500.0", "whole=5e2", "real=2", "real=2.0",
            "tiny=0.000000001", "word='walk'", 'word="walk"', "code=007", "pair=[1,'a, b']")
        self.assertEqual(answers, dict.fromkeys(answers, "always"))
        self.assertEqual(remarks, "")

    def test_another_value_is_never_found_and_gets_a_remark(self):
        answers, remarks = self.ask("half=1/3", "code=7", "word=wlak", "pair=[1,'a,b']")
        self.assertEqual(answers, dict.fromkeys(answers, "never"))
        self.assertEqual(len(remarks.splitlines()), 4)
        self.assertIn("has the value 'wlak'. Did you mean 'walk'?", remarks)

    def test_a_faulty_interval_is_shown_the_forms(self):
        self.refuse(2, ["explore", "traffic-light", "--input", self.save("in.csv", "1..3,button,1")],
                    "An interval is written [1,3]")


class CtrlC(Newcomer):
    def interrupt(self, command, is_ready):
        # A test that runs in a shell's background would pass on that the signal is ignored.
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE, encoding="utf-8",
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
            try:
                deadline = time.monotonic() + TIMEOUT
                while not is_ready(process) and process.poll() is None:
                    self.assertLess(time.monotonic(), deadline)
                    time.sleep(0.005)
                process.send_signal(signal.SIGINT)
                out, err = process.communicate(timeout=TIMEOUT)
            finally:
                process.terminate()
        return subprocess.CompletedProcess(command, process.returncode, out, err)

    def has_rows(self, _process):
        path = self.folder / "out.csv"
        return path.exists() and path.read_text().count("\n") > 2

    def assert_whole_ticks(self):
        ticks = self.rows("out.csv")[1:]
        self.assertGreater(len(ticks), 1)
        self.assertEqual(ticks, [[str(n), "tick", str(n)] for n in range(1, len(ticks) + 1)])
        return len(ticks)

    def test_an_endless_run_leaves_whole_files(self):
        done = self.interrupt([EXADEVS, "run", self.save("clock.yaml", CLOCK), "--json", "--output",
                               "out.csv", "--trace", "trace.vcd"], self.has_rows)
        self.assertEqual(done.returncode, -signal.SIGINT)
        self.assertIn("--until TIME", done.stderr)
        summary = json.loads(done.stdout)
        self.assertEqual(summary["stopped_by"], "signal")
        self.assertEqual(self.assert_whole_ticks(), summary["transitions"])
        self.assertIn(f"\n#{summary['transitions']}\n", self.load("trace.vcd"))

    def test_ranks_stop_together_and_real_time_output_can_be_followed(self):
        """The rows that fill a buffer would take longer than the test may."""
        def signal_a_rank(process):
            if not self.has_rows(process):
                return False
            with open(f"/proc/{process.pid}/task/{process.pid}/children") as children:
                os.kill(int(children.read().split()[-1]), signal.SIGTERM)
            process.wait(TIMEOUT)
            return True

        done = self.interrupt([MPIEXEC, "--quiet", "-n", "2", EXADEVS, "run", "--speed", "2",
                               self.save("clock.yaml", CLOCK), "--json", "--output", "out.csv"],
                              signal_a_rank)
        self.assertEqual(json.loads(done.stdout)["stopped_by"], "signal")
        self.assert_whole_ticks()

    def test_an_endless_exploration_leaves_its_tree(self):
        def catches_it(process):
            with open(f"/proc/{process.pid}/status") as status:
                caught = next(line for line in status if line.startswith("SigCgt"))
            return int(caught.split()[1], 16) >> (signal.SIGINT - 1) & 1

        done = self.interrupt([EXADEVS, "explore", self.save("clock.yaml", CLOCK), "--tree",
                               "tree.json"], catches_it)
        self.assertEqual(done.returncode, -signal.SIGINT)
        self.assertFalse(json.loads(self.load("tree.json"))["complete"])


class Files(Newcomer):
    def test_a_refused_run_empties_no_file(self):
        (self.folder / "folder.csv").mkdir()
        for trace in "no/trace.csv", "folder.csv":
            self.refuse(2, ["run", "traffic-light", "--output", self.save("out.csv", "earlier"),
                            "--trace", trace], trace, "cannot create")
            self.assertEqual(self.load("out.csv"), "earlier")

    def test_an_exploration_tries_its_files_first(self):
        (self.folder / "tree.json").mkdir()
        self.refuse(2, ["explore", "traffic-light", "--tree", "tree.json"], "Is a directory")

    def test_a_link_to_a_new_file_stays(self):
        (self.folder / "link.json").symlink_to("tree.json")
        self.succeed("explore", "traffic-light", "--tree", "link.json")
        self.assertTrue((self.folder / "link.json").is_symlink())
        self.assertTrue(json.loads(self.load("tree.json"))["complete"])

    def test_another_model_file_is_not_overwritten(self):
        self.save("other.yaml", CLOCK)
        for words in ["run", "traffic-light"], ["export", self.save("a.yaml", CLOCK), "--cpp"]:
            self.refuse(2, [*words, "--output", "other.yaml"], "would overwrite a model file")
        self.assertEqual(self.load("other.yaml"), CLOCK)

    def test_a_sweep_without_results_gives_way_to_another(self):
        words = ["sweep", self.save("clock.yaml", CLOCK), "--until"]
        self.succeed(*words, "5", "--dry-run")
        self.succeed(*words, "3")
        self.assertEqual(dict(zip(*self.rows("sweep/results.csv")))["end_time"], "3")
        self.refuse(2, [*words, "4"], "a different sweep")


class Remarks(Newcomer):
    def test_a_run_with_little_to_show_says_why(self):
        self.save("late.csv", "300,button,1")
        for words, phrase in [
            ([MM1, "--until", "5", "--output", "out.csv"], "has no output port"),
            (["processor"], "--input FILE"),
            (["devstone", "width=2", "depth=2", "--warm-up", "9"], "ended during its --warm-up"),
            (["traffic-light", "--input", "late.csv"], "goes on until time 300"),
            ([MM1, "--until", "50", "--replications", "3", "--statistics",
              "server.finished -> queue.enqueue"], "more items left than entered"),
        ]:
            with self.subTest(phrase):
                (line,) = self.succeed("run", *words).stderr.splitlines()
                self.assertIn(phrase, line)

    def test_a_chosen_end_needs_no_remark(self):
        done = self.succeed("run", "traffic-light", "--input", self.save("in.csv", "300,button,1"),
                            "--until", "50", "--output", "out.csv")
        self.assertEqual(done.stderr, "")


class Mistakes(Newcomer):
    def test_a_word_in_the_wrong_place(self):
        self.save("clock.yaml", CLOCK)
        for line, phrase in {
            "run width=3 devstone": "as in 'devstone width=3'",
            "run devstone width 3": "Did you mean 'width=3'?",
            "run clock.yaml n = 3": "Did you mean 'n=3'?",
            "run devstone until 3": "Did you mean '--until'?",
            "run devstone —until 3": "two plain hyphens",
            "run devstone --time 100": "Did you mean '--until 100'?",
            "run traffic-light presses.csv": "Did you mean '--input presses.csv'?",
            "run traffic-light --input my presses.csv": "value of --input, put quotes",
            "run clock.yaml --statistics a.in -": "Put quotes around a value with '->'",
            "run clock": "Did you mean 'clock.yaml'?",
            "run --resume saved": "needs the model",
            "check clock.yaml other.yaml": "one model",
            "export clock.yaml --cpp clock.cpp": "Did you mean '--output clock.cpp'?",
            "explore traffic-light --ask sign at 14": "value of --ask, put quotes",
            "explore traffic-light --output out.csv": "--leaves FILE",
            "sweep devstone --ranks 1 2": "by commas",
            "sweep devstone --seed 1,2": "--replications",
        }.items():
            with self.subTest(line):
                self.refuse(2, line.split(), phrase)

    def test_the_usual_faults_of_a_model_file(self):
        for right, wrong, phrase in [
            ("tick: n", "tick: 'no cash'", """write "'no cash'"."""),
            ("tick: n", "tick: 'on'", """write "'on'"."""),
            ("lasts: 1", "lasts: infinity", "Did you mean 'inf'?"),
            ("lasts: 1", "lasts:1", "Line 9 needs a space after its colon"),
            ("n: n + 1", "n = n + 1", "as in {n: ...}"),
            ("{n: 1}", "{n:1}", "as in {n: ...}"),
            ("    variables", "    parameters: {p: exponential(1)}\n    variables", "evaluated once"),
        ]:
            with self.subTest(wrong):
                done = self.launch("check", self.save("bad.yaml", CLOCK.replace(right, wrong)))
                self.assertEqual(done.returncode, 2)
                self.assertIn(phrase, done.stderr.splitlines()[0])


unittest.main()
