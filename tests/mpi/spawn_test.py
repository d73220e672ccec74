"""Adding processes to a running job, under the real launchers."""

import os
import shutil
import unittest

from support import BUILD, IS_MPICH, MPIEXEC, ROOT, Case, needs_open_mpi

SPAWNER = BUILD / "tests/mpi/spawner"
del os.environ["OMPI_MCA_rmaps_base_oversubscribe"]
del os.environ["OMPI_MCA_hwloc_base_binding_policy"]
os.environ.update(OMPI_MCA_btl="self,vader,tcp", OMPI_MCA_btl_tcp_if_include="lo")
# Open MPI never frees much of its memory.
os.environ["LSAN_OPTIONS"] = "detect_leaks=0"

needs_root = unittest.skipUnless(os.geteuid() == 0, "only root can make namespaces")


def mpirun(options, slots=2):
    return [MPIEXEC, "--quiet", "--host", f"localhost:{slots}", "-n", "2", *options.split()]


class Spawning(Case):
    def lines(self, launcher, *steps, status=0, program=SPAWNER):
        done = self.execute([*launcher, program, str(status), *steps])
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout.splitlines()

    def group(self, size, *arguments):
        return " ".join(["rank 1 of 2 link", *["-"] * (size - 1), "in", self.folder.name,
                         *(f"[{argument}]" for argument in arguments)])

    def assert_refused(self, launcher, remedy, *steps, ranks=2, **options):
        refusal, last = self.lines(launcher, *steps, "1", **options)
        self.assertRegex(refusal, f"^refused: .*{remedy}")
        self.assertEqual(last, f"{ranks} carried on")


@unittest.skipUnless(IS_MPICH, "Open MPI can spawn")
class UnderMpich(Spawning):
    def test_it_refuses_and_carries_on(self):
        self.assert_refused([MPIEXEC, "-n", "2"], "other than Open MPI")


@needs_open_mpi
class UnderOpenMpi(Spawning):
    def test_groups_take_free_slots_and_no_more(self):
        steps = ["2", "2", "1", "1", "two words", "", "$HOME;'é'", "--np"]
        refusal = ("refused: too few free slots (needed {}, free {}); start fewer ranks, "
                   "list more hosts or use mpirun --oversubscribe")
        self.assertEqual(self.lines(mpirun("", slots=5), *steps), [
            self.group(2, 0, *steps), refusal.format(2, 1),
            self.group(1, 0, *steps), refusal.format(1, 0), "2 carried on"])

    def test_each_way_to_oversubscribe(self):
        for launcher in (mpirun("--oversubscribe"), mpirun("--map-by :OverSubscribe"),
                         ["env", "OMPI_MCA_rmaps_base_oversubscribe=true", *mpirun("")]):
            with self.subTest(launcher):
                self.assertEqual(self.lines(launcher, "1"), [self.group(1, 0, 1), "2 carried on"])
        self.assert_refused(mpirun("--map-by slot:NoOversubscribe"), "--oversubscribe")

    def test_the_first_job_outlives_a_group_and_gives_the_status(self):
        steps = ["1", "close", "2"]
        self.assertEqual(self.lines(mpirun("--oversubscribe"), *steps, status=75), [
            self.group(1, 75, *steps), self.group(2, 75, *steps), "2 carried on"])

    def test_no_launcher(self):
        self.assert_refused([], "mpirun", ranks=1)

    def test_no_tcp(self):
        for btl in ("self,vader", "^tcp,openib,ofi,uct"):
            with self.subTest(btl):
                self.assert_refused(mpirun(f"--mca btl {btl}", slots=3), "self,vader,tcp")

    def test_the_program_is_gone(self):
        copy = shutil.copy(SPAWNER, self.folder)
        self.assert_refused(mpirun("", slots=3), "program's file", "remove", program=copy)

    def test_an_interface_given_as_a_subnet(self):
        launcher = mpirun("--mca btl_tcp_if_include 127.0.0.0/8", slots=3)
        self.assertEqual(self.lines(launcher, "1"), [self.group(1, 0, 1), "2 carried on"])

    @needs_root
    def test_no_network(self):
        offline = ["unshare", "--net", "sh", "-c", 'ip link set dev lo up && exec "$@"', "sh",
                   "env", "--unset=OMPI_MCA_btl_tcp_if_include"]
        self.assert_refused([*offline, *mpirun("", slots=3)], "btl_tcp_if_include lo")

    @needs_root
    def test_slurm(self):
        script = 'srun --mpi=pmix -n 2 "$@" && salloc --quiet -N 2 -n 6 "$MPIEXEC" -n 2 "$@"'
        launcher = ["env", f"MPIEXEC={MPIEXEC}", ROOT / "scripts/with-slurm", "sh", "-c", script]
        self.assertEqual(self.lines([*launcher, "sh"], "3"), [
            "refused: only a job that mpirun started can add processes", "2 carried on",
            self.group(3, 0, 3), "2 carried on"])


unittest.main()
