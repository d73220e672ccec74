"""Exploring on process groups, under the real launchers."""

import json
import os
import threading
import unittest

from exploring import ExploreCase, overlapping_jobs
from support import EXADEVS, IS_MPICH, MPIEXEC, ROOT, needs_open_mpi

# Open MPI never frees much of its memory.
os.environ["LSAN_OPTIONS"] = "detect_leaks=0"

SPAWNING = [MPIEXEC, "-n", "2", "--mca", "btl", "self,vader,tcp", "--mca", "btl_tcp_if_include", "lo"]
LINE = """exadevs: 1
main: Line
types:
  Stage:
    inputs: {in: integer}
    outputs: {out: integer}
    variables: {job: 0}
    initial: idle
    states:
      idle: {external: {port: in, do: {job: value}, to: busy}}
      busy: {lasts: 1, internal: {send: {out: job}, to: idle}}
  Line:
    inputs: {in: integer}
    outputs: {out: integer}
    components: {a: Stage, b: Stage, c: Stage}
    couplings: [in -> a.in, a.out -> b.in, b.out -> c.in after 1/3, in -> c.in, c.out -> out]
"""


class Groups(ExploreCase):
    def setUp(self):
        super().setUp()
        self.save("line.yaml", LINE)
        self.expected = self.tree("line.yaml", overlapping_jobs(3))

    def launched(self, launcher, *words):
        os.remove(self.folder / "tree.json")
        done = self.execute([*launcher, EXADEVS, "explore", "line.yaml", "--input", "in.csv",
                             "--tree", "tree.json", "--json", *words])
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(self.load("tree.json"), self.expected)
        return json.loads(done.stdout), done.stderr

    def test_the_tree_is_the_same_for_every_rank_count_and_group_size(self):
        for ranks, size, groups in ((2, 1, 2), (2, 2, 1), (4, 2, 2), (5, 3, 2)):
            with self.subTest(ranks=ranks, size=size):
                summary, _ = self.launched([MPIEXEC, "-n", str(ranks)], "--group-size", str(size),
                                           "--partition", "round-robin")
                self.assertEqual(summary["groups"], groups)
                self.assertTrue(all(summary["group_tasks"]))
                self.assertEqual(summary["sync_rounds"] > 0, size > 1)

    @needs_open_mpi
    def test_spawned_groups_take_part(self):
        summary, _ = self.launched(SPAWNING, "--group-size", "2", "--spawn", "2")
        self.assertEqual((summary["spawned"], summary["groups"]), (2, 3))
        self.assertTrue(all(summary["group_tasks"]))

    @needs_open_mpi
    def test_a_group_that_finds_another_model_is_sent_away(self):
        events = self.load("in.csv")
        os.remove(self.folder / "in.csv")
        os.mkfifo(self.folder / "in.csv")

        def edit_then_feed(text):
            # The input is opened after the model has been read.
            with open(self.folder / "in.csv", "w") as pipe:
                self.save("line.yaml", text)
                pipe.write(events)

        for text in (LINE.replace("lasts: 1", "lasts: 2"), "no model"):
            with self.subTest(text=text[:8]):
                self.save("line.yaml", LINE)
                threading.Thread(target=edit_then_feed, args=[text], daemon=True).start()
                summary, errors = self.launched(SPAWNING, "--spawn", "1")
                self.assertEqual(summary["spawned"], 0)
                self.assertIn("have changed", errors)

    def test_without_a_launcher_nothing_is_spawned(self):
        summary, errors = self.launched([], "--spawn", "2")
        self.assertEqual(summary["spawned"], 0)
        self.assertIn("cannot spawn", errors)

    @unittest.skipUnless(IS_MPICH, "Open MPI can spawn")
    def test_with_another_mpi_nothing_is_spawned(self):
        summary, errors = self.launched([MPIEXEC, "-n", "2"], "--spawn", "2")
        self.assertEqual((summary["groups"], summary["spawned"]), (2, 0))
        self.assertRegex(errors, "cannot spawn.*other than Open MPI")

    @needs_open_mpi
    @unittest.skipUnless(os.geteuid() == 0, "only root can start the test cluster")
    def test_under_srun(self):
        summary, errors = self.launched(
            [ROOT / "scripts/with-slurm", "srun", "--mpi=pmix", "-N", "2", "-n", "4"],
            "--group-size", "2", "--spawn", "1")
        self.assertEqual((summary["groups"], summary["spawned"]), (2, 0))
        self.assertIn("cannot spawn", errors)

    def test_an_error_in_another_group_ends_all_with_one_message(self):
        self.save("bad.yaml", LINE.replace("job: value", "job: \"floor(elapsed * elapsed)\""))
        self.refuse(1, ["explore", "bad.yaml", "--input", "in.csv", "--group-size", "2"],
                    "model 'a'", "not linear", ranks=4)


if __name__ == "__main__":
    unittest.main()
