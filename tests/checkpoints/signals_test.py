"""Signals and --max-wall stop a run wherever it is. Runs that ignored them would not end."""

import signal
import unittest

from harness import POST, Case
from support import IS_MPICH

# Its one instant has two steps for each event, and each event burns processor time.
STONE = ["devstone", "type=LI", "width=2", "depth=2", "--digest", "--max-steps", "1000000000000"]


class Signals(Case):
    def test_each_signal_to_any_one_rank_stops_all(self):
        self.interrupt(*POST, number=signal.SIGTERM)
        for ranks, rank, number in [(3, 2, signal.SIGUSR1), (2, 1, signal.SIGTERM),
                                    (2, 0, signal.SIGUSR1)]:
            self.interrupt(*POST, "--resume", "saved", ranks=ranks, rank=rank, number=number)
        self.assert_resumes(*POST, "--until", self.time_beyond_checkpoint())

    def test_ctrl_c_saves_too(self):
        # A test that runs in a shell's background would pass on that the signal is ignored.
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        self.interrupt(*POST, number=signal.SIGINT)
        self.assert_resumes(*POST, "--until", self.time_beyond_checkpoint())

    def test_mpirun_forwards_the_signal_and_the_status(self):
        words = ["phold", "lps=64", "--digest"]
        with self.start(*words, "--until", "inf", ranks=2) as run:
            self.wait_for_save(run)
            run.process.send_signal(signal.SIGUSR1)
            done = run.finish()
        # MPICH 4.0's launcher often gives 0 for any program that it has signalled.
        if IS_MPICH and done.returncode == 0:
            done.returncode = 75
        self.suspended(done, "signal")
        self.assert_resumes(*words, "--until", self.time_beyond_checkpoint(), ranks=3)

    def test_max_wall_stops_a_run_in_every_semantics(self):
        for semantics in ["parallel", "classic", "complete-bags"]:
            with self.subTest(semantics):
                self.setUp()
                words = [*POST, "--semantics", semantics]
                done = self.launch("run", *words, "--checkpoint", "saved", "--max-wall", "0.4",
                                   "--json", ranks=2)
                self.suspended(done, "max-wall")
                self.assert_resumes(*words, "--until", self.time_beyond_checkpoint())

    def test_an_endless_instant_is_stopped(self):
        words = [*STONE, "events=100000000000"]
        self.assertEqual(self.interrupt(*words, ranks=2, rank=1)["end_time"], "0")
        done = self.launch("run", *words, "--resume", "saved", "--checkpoint", "saved",
                           "--max-wall", "0.2", "--json")
        self.assertEqual(self.suspended(done, "max-wall")["end_time"], "0")

    def test_a_run_resumes_in_the_middle_of_an_instant(self):
        words = [*STONE, "events=1000", "int_work=500us"]
        self.assertEqual(self.interrupt(*words, ranks=2)["end_time"], "0")
        self.assert_resumes(*words, ranks=3)

    def test_a_rank_that_ran_far_ahead_is_not_waited_for(self):
        words = [*STONE, "events=1000", "period=1", "ext_work=500us"]
        partition = self.save("ranks.csv", "model,rank\n*,1\nseeder,0\n")
        summary = self.interrupt(*words, "--partition", partition, ranks=2, reached=100)
        self.assertGreater(summary["rank_transitions"][0], 2 * int(summary["end_time"]))
        self.refuse(2, ["run", *words, "--resume", "saved", "--output", "late.csv"],
                    "saved without its --output", "rows would be missing")
        self.assert_resumes(*words)

    def test_wall_times_need_a_folder(self):
        for option in ["--max-wall", "--checkpoint-every"]:
            self.refuse(2, ["run", "phold", option, "1h"], f"{option} needs --checkpoint")


if __name__ == "__main__":
    unittest.main()
