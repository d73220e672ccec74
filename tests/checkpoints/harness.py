"""Starts runs in the background, and finds their ranks and their checkpoints."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from fractions import Fraction
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent / "cli"))

import support  # noqa: E402

# A model file with input, output, random draws and zero-time steps, which never ends.
POST = ["parcels.yaml", "--input", "events.csv", "--digest"]
EVENTS = "time,port,value\n" + "".join(f"{n * n}/3,in,{n}\n" for n in range(100))
# No rank of that model gets this far ahead of another, as its ring holds them together.
POST_LEAD = 40
# What must not depend on how a run was divided, into ranks or into parts.
INVARIANT = ["digest", "results", "transitions", "end_time", "stopped_by"]


def wait_until(condition):
    deadline = time.monotonic() + support.TIMEOUT
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(0.0005)


def is_alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


class Background:
    """A run whose ranks each leave their process id in a file. Without `ranks`, no launcher."""

    def __init__(self, folder, words, ranks):
        self.pid_files = [folder / f"pid-{rank}" for rank in range(ranks or 1)]
        for file in self.pid_files:
            file.unlink(missing_ok=True)
        launcher = [*support.QUIET_MPIEXEC, "-n", str(ranks)] if ranks else []
        wrapper = ["sh", "-c", 'echo $$ >"pid-${OMPI_COMM_WORLD_RANK:-${PMI_RANK:-0}}"; exec "$@"', "sh"]
        self.process = subprocess.Popen(
            [*launcher, *wrapper, support.EXADEVS, "run", *words, "--json"], cwd=folder,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.poll() is None:
            self.process.terminate()  # Unlike a kill, this lets mpirun end its ranks.
        try:
            self.process.communicate(timeout=support.TIMEOUT)
        finally:
            self.process.kill()

    def wait_for(self, condition):
        wait_until(lambda: condition() or self.process.poll() is not None)
        if self.process.poll() is not None:
            raise AssertionError(f"the run ended early: {self.process.communicate()}")

    def signal_rank(self, rank, number):
        os.kill(int(self.pid_files[rank].read_text()), number)

    def finish(self):
        out, err = self.process.communicate(timeout=support.TIMEOUT)
        pids = [int(file.read_text()) for file in self.pid_files]
        wait_until(lambda: not any(map(is_alive, pids)))
        return subprocess.CompletedProcess(self.process.args, self.process.returncode, out, err)


class Case(support.Case):
    program = support.EXADEVS

    def setUp(self):
        super().setUp()
        shutil.copy(HERE / "parcels.yaml", self.folder)
        self.save("events.csv", EVENTS)
        self.saved = self.folder / "saved"

    def manifest(self):
        file = self.saved / "checkpoint.json"
        return json.loads(file.read_text()) if file.exists() else {"generation": 0, "time": "0"}

    def time_beyond_checkpoint(self):
        return str(Fraction(self.manifest()["time"]) + POST_LEAD)

    def start(self, *words, ranks=None):
        """The run saves all the time, which shows how far it has come."""
        return Background(self.folder,
                          [*words, "--checkpoint", "saved", "--checkpoint-every", "2ms"], ranks)

    def wait_for_save(self, run, reached=0):
        first = self.manifest()["generation"]
        run.wait_for(lambda: self.manifest()["generation"] > first
                     and Fraction(self.manifest()["time"]) >= reached)

    def suspended(self, done, reason):
        self.assertEqual(done.returncode, 75, done.stderr)
        self.assertIn("--resume 'saved'", done.stderr)
        summary = json.loads(done.stdout)
        self.assertEqual(summary["stopped_by"], reason)
        self.assertNotIn("digest", summary)
        return summary

    def interrupt(self, *words, ranks=None, rank=0, number=signal.SIGUSR1, reached=0):
        with self.start(*words, ranks=ranks) as run:
            self.wait_for_save(run, reached)
            run.signal_rank(rank, number)
            return self.suspended(run.finish(), "signal")

    def assert_same_run(self, actual, expected):
        self.assertEqual({key: actual[key] for key in INVARIANT},
                         {key: expected[key] for key in INVARIANT})

    def assert_same_file(self, actual, expected):
        self.assertGreater(self.load(expected).count("\n"), 10)
        self.assertTrue(self.load(actual) == self.load(expected), f"{actual} is not {expected}")

    def assert_resumes(self, *words, ranks=None):
        """The checkpoint leads to the end of an uninterrupted run."""
        resumed = self.summary(*words, "--resume", self.saved, ranks=ranks)
        whole = self.summary(*words)
        self.assertEqual((resumed["resumed"], whole["resumed"]), (True, False))
        self.assert_same_run(resumed, whole)
