"""Sweeps as jobs of a real SLURM cluster, which this starts for itself."""

import os
import subprocess
import sys
import unittest
from unittest import mock

from support import ROOT
from sweeping import AWKWARD, AWKWARD_FOLDER, SweepCase, listed

if os.geteuid() != 0:
    print("Skipped: only root can start the test cluster.")
    sys.exit(77)
if "EXADEVS_CLUSTER" not in os.environ:
    starter = ROOT / "scripts/with-slurm"
    os.execv(starter, [starter, sys.executable, "-B", *sys.argv])

# Open MPI never frees much of its memory.
os.environ["LSAN_OPTIONS"] = "detect_leaks=0"

SWEEP = ["sweep", "--slurm"]
LAUNCHERS = ["srun", "mpirun"]


class SlurmCase(SweepCase):
    def setUp(self):
        super().setUp()
        self.addCleanup(self.slurm, "scancel", "--partition=main")

    def slurm(self, *command):
        done = self.execute(command)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def await_queue(self):
        self.until(lambda: not self.slurm("squeue", "--noheader"))


class Jobs(SlurmCase):
    def test_both_launchers_span_two_nodes(self):
        digest = self.summary("--digest")["digest"]
        for launcher in LAUNCHERS:
            with self.subTest(launcher):
                self.succeed(*SWEEP, "--wait", "--ranks", "1,3", "--tasks-per-node", "2",
                             "--digest", "--launcher", launcher, "--out", launcher)
                self.assertEqual(self.column("digest", launcher), [digest] * 2)
                self.assertCountEqual(self.column("host", launcher)[1].split(","), ["one", "two"])

    def test_values_stay_text_in_several_arrays(self):
        module = {"BASH_FUNC_module%%": '() { printf "%s|" "$@" >loaded; }'}
        account = 'a "b" #c $d\\e\'f'
        with mock.patch.dict(os.environ, module):
            self.succeed(*SWEEP, "--wait", listed("text", AWKWARD), "--out", AWKWARD_FOLDER,
                         "--module", "mpi/4 $x", "--account", account, "--slurm-partition", "main",
                         "--sbatch", "comment=100% mine", "--time", "90s")
        self.check_awkward_values(AWKWARD_FOLDER)
        self.assertEqual(self.load("loaded"), "load|mpi/4 $x|")
        jobs = self.folder / AWKWARD_FOLDER / "jobs"
        self.assertEqual((len(list(jobs.glob("*.sbatch"))), len(list(jobs.glob("*.log")))), (2, 8))
        job = self.column("job", AWKWARD_FOLDER)[0]
        self.assertEqual(self.slurm("squeue", "-h", "-t", "all", "-j", job, "-o", "%a|%k|%l"),
                         account + "|100% mine|2:00\n")

    def test_waiting_says_why_a_job_cannot_start(self):
        log = self.folder / "log"
        command = [self.program, *SWEEP, "--wait", "--ranks", "99"]
        with log.open("w") as out, subprocess.Popen(
                command, cwd=self.folder, stdout=out, stderr=out) as sweep:
            try:
                self.until(lambda: "SLURM holds back for: Partition" in log.read_text())
            finally:
                sweep.terminate()

    def test_queued_jobs_are_not_submitted_again(self):
        held = [*SWEEP, "--sbatch", "hold"]
        self.succeed(*held, "size=2", "--dry-run")
        self.succeed(*held, "size=2,3", "--dry-run")
        self.assertEqual(self.slurm("squeue", "--noheader"), "")
        self.slurm("sbatch", *self.folder.glob("sweep/jobs/*.sbatch"))
        self.assertIn("1 of 3 runs", self.succeed(*held, "size=2,3,4").stderr)
        self.assertIn("0 of 3 runs", self.succeed(*held, "size=2,3,4").stderr)
        self.assertEqual(self.column("status"), ["queued"] * 3)
        self.assertEqual(len(self.slurm("squeue", "--noheader", "--array").splitlines()), 3)
        self.slurm("scancel", "--partition=main")
        self.succeed("report", "sweep")
        self.assertEqual(self.column("status"), ["cancelled"] * 3)
        (self.folder / "sweep").rename(self.folder / "moved\\here")
        self.succeed(*SWEEP, "--wait", "size=2,3,4", "--out", "moved\\here")
        self.assertEqual(self.column("results.ticks", "moved\\here"), ["20", "30", "40"])

    def test_a_failed_job_is_a_row_that_says_why(self):
        for launcher in LAUNCHERS:
            with self.subTest(launcher):
                self.fail_with(*SWEEP, "--wait", "fault=throws,dies", "--ranks", "2",
                               "--launcher", launcher, "--out", launcher)
                self.assertEqual(self.column("status", launcher), ["failed", "killed"])
                self.assertIn("the spring broke", self.column("reason", launcher)[0])
                self.assertIn("signal 9", self.column("reason", launcher)[1])
        self.fail_with(*SWEEP, "--slurm-partition", "absent")
        self.assertIn("invalid partition", self.column("reason")[0])

    def test_a_cancelled_job_stays_cancelled(self):
        self.save("slow", "")
        self.succeed(*SWEEP, "--until", "1e9", "--ranks", "2")
        self.await_start()
        self.slurm("scancel", self.column("job")[0])
        self.await_queue()
        self.succeed("report", "sweep")
        self.assertEqual(self.column("status"), ["cancelled"])

    def test_a_job_that_may_not_requeue_is_resumed_by_the_next_sweep(self):
        words = [*SWEEP, "--until", "3000", "--max-requeues", "0", "--checkpoint-every", "10min"]
        self.save("slow", "")
        self.succeed(*words)
        self.await_start()
        self.slurm("scancel", "--batch", "--signal=USR1", self.column("job")[0])
        self.await_queue()
        self.succeed("report", "sweep")
        self.assertEqual(self.column("status"), ["stopped"])
        (self.folder / "slow").unlink()
        self.succeed(*words, "--wait")
        self.assertEqual(self.column("resumed") + self.column("results.ticks"), ["true", "12000"])

    def test_a_sweep_under_srun_is_refused(self):
        done = self.execute(["srun", self.program, "sweep"])
        self.assertEqual(done.returncode, 2)
        self.assertIn("without mpirun or srun", done.stderr)


class TimeLimits(SlurmCase):
    """The controller looks at time limits every 30 s, so one test has all the jobs that need it."""

    def start(self, out, *words):
        """Returns the id of a job that is under way, and stays slow while its folder has "slow"."""
        self.folder = self.top / out
        self.folder.mkdir()
        self.save("slow", "")
        self.succeed(*SWEEP, "--until", "3000", "--digest", "--time", "10min", *words)
        self.await_start()
        return self.column("job")[0]

    def outcome(self, out):
        self.folder = self.top / out
        self.succeed("report", "sweep")
        return self.table()[0]

    def test_a_warned_job_requeues_and_resumes_and_another_times_out(self):
        self.top = self.folder
        whole = self.summary("--until", "3000", "--digest")
        warned = {launcher: self.start(launcher, "--launcher", launcher, "--ranks", "2",
                                       "--tasks-per-node", "1", "--signal-ahead", "3min")
                  for launcher in LAUNCHERS}
        unsaved = self.start("unsaved", "--no-checkpoint")
        self.slurm("scontrol", "update", f"JobId={unsaved}", "EndTime=now+2")
        for job in warned.values():
            self.slurm("scontrol", "update", f"JobId={job}", "TimeLimit=3")
        for launcher, job in warned.items():
            self.until(lambda: "Restarts=0" not in self.slurm("scontrol", "show", "job", job))
            self.slurm("scontrol", "update", f"JobId={job}", "TimeLimit=10")
            (self.top / launcher / "slow").unlink()
        self.await_queue()

        for launcher, job in warned.items():
            row = self.outcome(launcher)
            self.assertEqual(
                [row[key] for key in ("status", "job", "resumed", "digest", "transitions")],
                ["ok", job, "true", whole["digest"], str(whole["transitions"])], row["reason"])
            self.assertFalse((self.folder / "sweep/runs/1/checkpoint").exists())
        self.assertEqual(self.outcome("unsaved")["status"], "timeout")


unittest.main()
