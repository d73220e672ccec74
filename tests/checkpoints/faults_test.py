"""Ranks are killed at random moments, and no row is lost or doubled."""

import random
import signal
import time
import unittest

from harness import POST, Case

KILLS = 7  # for each of the three formats


class Kills(Case):
    def is_saving(self):
        try:
            return any((self.saved / f"save-{self.manifest()['generation'] + 1}").iterdir())
        except FileNotFoundError:
            return False

    def kill_a_rank(self, words, dice, in_a_save):
        """Returns whether that left a save unfinished."""
        ranks = dice.choice([1, 2, 2, 3])
        partition = dice.choice(["blocks", "round-robin"])
        with self.start(*words, "--partition", partition, ranks=ranks) as run:
            self.wait_for_save(run)
            time.sleep(dice.uniform(0, 0.03))
            if in_a_save:
                run.wait_for(self.is_saving)
            run.signal_rank(dice.randrange(ranks), signal.SIGKILL)
            self.assertEqual(run.finish().returncode, 128 + signal.SIGKILL)
        return self.is_saving()

    def survive_kills(self, extension):
        dice = random.Random(extension)
        words = [*POST, "--output", "parts.csv", "--trace", f"parts-trace.{extension}"]
        self.kill_a_rank(words, dice, in_a_save=False)
        words += ["--resume", "saved"]
        torn = [self.kill_a_rank(words, dice, kill % 2 == 0) for kill in range(1, KILLS)]
        while not any(torn):
            self.assertLess(len(torn), 10 * KILLS, "no kill fell into a save")
            torn.append(self.kill_a_rank(words, dice, in_a_save=True))

        until = ["--until", self.time_beyond_checkpoint()]
        resumed = self.summary(*words, *until, "--checkpoint", "saved", ranks=2)
        whole = self.summary(*POST, *until, "--output", "whole.csv",
                             "--trace", f"whole-trace.{extension}")
        self.assert_same_run(resumed, whole)
        self.assert_same_file("parts.csv", "whole.csv")
        self.assert_same_file(f"parts-trace.{extension}", f"whole-trace.{extension}")
        self.assertEqual(len(list(self.saved.glob("save-*"))), 1)

    def test_csv(self):
        self.survive_kills("csv")

    def test_json_lines(self):
        self.survive_kills("jsonl")

    def test_vcd(self):
        self.survive_kills("vcd")


if __name__ == "__main__":
    unittest.main()
