"""What a user does with exadevs outside its checkout."""

import json
import subprocess

from support import MPIEXEC, Case

# These stand for a machine that lacks the packages.
BUILD_ONLY = ["CLI11", "nlohmann_json"]
BEYOND_CORE = ["MPI", "yaml-cpp", "EXPAT", "ZLIB", "Iconv", "PkgConfig", *BUILD_ONLY]
# What the tutorial's stepping.cpp prints first: one job is held when the first arrives at time 1.
FIRST_STEP = "at 1 it holds 1"


def hiding(packages, is_hidden=True):
    return [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}={int(is_hidden)}" for name in packages]


def run(*command, **options):
    """The output of a command that must succeed. Compiling can take long on a busy machine."""
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=900, **options)
    assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout


class Consumer(Case):
    def project(self, body):
        self.save("CMakeLists.txt", f"cmake_minimum_required(VERSION 3.20)\nproject(user CXX)\n{body}")

    def configure(self, *options):
        """The exit status, and the errors with CMake's line breaks undone."""
        done = self.execute(["cmake", "-G", "Ninja", "-B", "build", *options])
        return done.returncode, " ".join(done.stderr.split())

    def build(self, *options):
        status, errors = self.configure(*options)
        self.assertEqual(status, 0, errors)
        run("cmake", "--build", self.folder / "build", "--parallel", "1")

    def assert_only_core_was_sought(self):
        self.assertNotRegex(self.load("build/CMakeCache.txt"),
                            r"(?im)^(mpi|metis|yaml|uchardet|xxhash|expat|zlib|event)\w*[-:]")

    def assert_steps_without_mpi(self, program):
        self.assertEqual(run(program).splitlines()[0], FIRST_STEP)
        self.assertNotIn("libmpi", run("ldd", program))

    def simulate_on_two_ranks(self, program, *words):
        """Messages cross between the ranks, and the result is that of one process."""
        def summary(*launcher):
            done = self.execute([*launcher, program, "run", *words, "--partition", "round-robin",
                                 "--digest", "--json"])
            self.assertEqual(done.returncode, 0, done.stderr)
            return json.loads(done.stdout)

        one, two = summary(), summary(MPIEXEC, "-n", "2")
        self.assertEqual((two["ranks"], two["digest"]), (2, one["digest"]))
        self.assertGreater(two["remote_messages"], 0)
        return two
