"""What a run reports, on every rank count and partition."""

import re
import unittest

from support import EXADEVS, LAYOUTS, ROOT, Case

WIDTH, DEPTH = 6, 5
HI = ["devstone", "type=HI", f"width={WIDTH}", f"depth={DEPTH}", "--digest"]
PHOLD = ["phold", "--until", "5", "--digest"]


def outcome(summary):
    return {key: summary[key] for key in
            ("atomics", "end_time", "stopped_by", "transitions", "digest", "results")}


class Summary(Case):
    program = EXADEVS

    def test_json_is_one_line_with_every_key(self):
        for ranks in (None, 2):
            done = self.succeed("run", *HI, "--json", ranks=ranks)
            self.assertEqual(done.stdout.count("\n"), 1)
            summary = self.summary(*HI, ranks=ranks)
            for key, kind in dict(ranks=int, atomics=int, end_time=str, stopped_by=str, seed=int,
                                  sync_rounds=int, remote_messages=int, build_seconds=float,
                                  run_seconds=float, digest=str, results=dict).items():
                self.assertIsInstance(summary[key], kind, key)
            self.assertEqual(summary["ranks"], ranks or 1)
            self.assertEqual([size > 0 for size in summary["peak_rss_bytes"]], [True] * (ranks or 1))
        page = (ROOT / "docs/command-line.md").read_text(encoding="utf-8")
        self.assertEqual([key for key in summary if f"`{key}`" not in page], [])

    def test_counts_follow_the_formula_on_every_layout(self):
        alone = outcome(self.summary(*HI))
        transitions = (WIDTH - 1) * WIDTH // 2 * (DEPTH - 1) + 1
        self.assertEqual(alone["results"]["atomics"], (WIDTH - 1) * (DEPTH - 1) + 1)
        self.assertEqual(alone["results"]["internal"], transitions)
        self.assertEqual(alone["results"]["external"], transitions)
        for ranks, partition in LAYOUTS:
            with self.subTest(ranks=ranks, partition=partition):
                summary = self.summary(*HI, "--partition", partition, ranks=ranks)
                self.assertEqual(outcome(summary), alone)

    def test_only_the_seed_changes_a_random_run(self):
        alone = outcome(self.summary(*PHOLD))
        spread = self.summary(*PHOLD, "--seed", "1", "--partition", "blocks", ranks=3)
        self.assertEqual(outcome(spread), alone)
        self.assertGreater(spread["remote_messages"], 0)
        other = self.summary(*PHOLD, "--seed", "2")
        self.assertEqual(other["seed"], 2)
        self.assertNotEqual(other["digest"], alone["digest"])

    def test_a_partition_file_places_the_models(self):
        self.save("ranks.csv", "# exadevs partition 1\nmodel,rank\n*,0\ncounter,1\n")
        summary = self.summary("tick-counter", "--until", "2", "--partition", "ranks.csv", ranks=2)
        self.assertEqual((summary["rank_atomics"], summary["remote_messages"]), ([2, 1], 22))

    def test_until_is_exact_and_inclusive(self):
        summary = self.summary("tick-counter", "slow=1/3", "--until", "2/3", "--output", "out.csv")
        self.assertEqual((summary["end_time"], summary["stopped_by"]), ("2/3", "until"))
        self.assertEqual(self.load("out.csv"), "time,port,value\n1/3,out,3\n2/3,out,3\n")

    def test_semantics(self):
        for name, state in {"parallel": "1", "classic": "1", "complete-bags": "0.1"}.items():
            summary = self.summary("zero-burst", "--semantics", name)
            self.assertEqual(summary["semantics"], name)
            self.assertEqual(summary["results"]["storage"]["state"], state)

    def test_the_text_says_why_the_run_ended_once(self):
        text = self.succeed("run", "tick-counter", "--until", "3", ranks=2).stdout
        self.assertEqual(re.findall(r"ended +(.*)", text), ["at time 3, the run's limit (--until)"])
        self.assertRegex(text, r"readings +3\n")
        self.assertIn("with no event left", self.succeed("run", *HI).stdout)


unittest.main()
