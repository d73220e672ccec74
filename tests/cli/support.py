"""Runs the built programs as a user would, each test in a folder of its own."""

import csv
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("EXADEVS_BUILD", ROOT / "build"))
EXADEVS = BUILD / "exadevs"
MODELS = BUILD / "tests/cli/cli_models"
MPIEXEC = os.environ.get("EXADEVS_MPIEXEC", "mpirun")
TIMEOUT = 120
IS_MPICH = "hydra" in os.path.realpath(shutil.which(MPIEXEC) or "")
# Without the boxes in which Open MPI repeats that a rank has failed.
QUIET_MPIEXEC = [MPIEXEC] if IS_MPICH else [MPIEXEC, "--quiet"]

needs_open_mpi = unittest.skipIf(IS_MPICH, "it needs Open MPI")

# More ranks than cores, also as root or in a container, and no traffic beyond this machine.
for variable, setting in {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    # Otherwise mpirun waits for seconds after every failure.
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    # For MPICH.
    "HYDRA_IFACE": "lo",
    "UCX_TLS": "self,sysv",
}.items():
    os.environ.setdefault(variable, setting)

# Every rank count and every partitioner.
LAYOUTS = [(1, "auto"), (2, "blocks"), (3, "round-robin"), (3, "metis"), (5, "auto")]


class Case(unittest.TestCase):
    program = MODELS
    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def save(self, name, contents):
        (self.folder / name).write_bytes(
            contents if isinstance(contents, bytes) else contents.encode())
        return name

    def load(self, name):
        """Fails unless the file is valid UTF-8."""
        return (self.folder / name).read_bytes().decode()

    def rows(self, name):
        with open(self.folder / name, encoding="utf-8", newline="") as file:
            return list(csv.reader(file, strict=True))

    def execute(self, command, stdin="", **options):
        with subprocess.Popen(command, cwd=self.folder, stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8",
                              errors="replace", **options) as process:
            try:
                out, err = process.communicate(stdin, timeout=TIMEOUT)
            except subprocess.TimeoutExpired:
                process.terminate()  # Unlike a kill, this lets mpirun end its ranks.
                raise
        return subprocess.CompletedProcess(command, process.returncode, out, err)

    def launch(self, *words, ranks=None, stdin=""):
        """Without `ranks` there is no launcher."""
        launcher = [*QUIET_MPIEXEC, "-n", str(ranks)] if ranks else []
        return self.execute([*launcher, self.program, *words], stdin)

    def succeed(self, *words, **options):
        done = self.launch(*words, **options)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done

    def summary(self, *words, **options):
        return json.loads(self.succeed("run", *words, "--json", **options).stdout)

    def refuse(self, status, words, *phrases, **options):
        """The program fails with one line, which has all the phrases, and no result."""
        done = self.launch(*words, **options)
        self.assertEqual((done.returncode, done.stdout), (status, ""), done.stderr)
        lines = [line for line in done.stderr.splitlines() if not line.startswith("after ")]
        if options.get("ranks"):  # The launcher may add lines of its own.
            lines = [line for line in lines if line.startswith(self.program.name)]
        self.assertEqual(len(lines), 1, done.stderr)
        for phrase in phrases:
            self.assertIn(phrase, lines[0])
        return lines[0]
