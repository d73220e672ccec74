"""Libraries that cannot be loaded, and what their users are told."""

import re
import shutil
import unittest

from loading import LOAD, PROJECT, LoadCase, environment
from support import BUILD, EXADEVS, MODELS, MPIEXEC

COMPILER = re.search(r"^CMAKE_CXX_COMPILER:\w+=(.*)", (BUILD / "CMakeCache.txt").read_text(), re.M)[1]
# As cli/plugin.hpp, less the headers that take seconds to compile.
STAMPED = """#include <exadevs/cli/detail/load/stamp.hpp>
[[gnu::used]] static const char stamp[] = EXADEVS_STAMP_MARK EXADEVS_STAMP;
"""
NEEDS_HELPER = 'int helper(int); extern "C" int exadevs_plugin_catalog() { return helper(1); }'


class Libraries(LoadCase):
    def compile(self, source, *flags):
        self.save("odd.cpp", source)
        done = self.execute([COMPILER, "-std=c++20", "-shared", "-fPIC", *flags, "odd.cpp", "-o",
                             "libodd.so", f"-I{BUILD}/include/cli"])
        self.assertEqual(done.returncode, 0, done.stderr)
        return ["list", "--load", "libodd.so"]

    def test_the_option_may_stand_anywhere_and_repeat(self):
        listed = self.succeed("list", *LOAD).stdout
        self.assertRegex(listed, r"\n  ring +Cells in a row\n")
        self.assertEqual(self.succeed(*LOAD, "list", f"--load={self.library}").stdout, listed)
        self.assertIn("@NAME@-station", self.succeed("list", *LOAD, "--load", PROJECT).stdout)
        self.refuse(2, ["list", "--load"], "--load needs a FILE")
        self.refuse(2, ["run", "ring"], "unknown model 'ring'")

    def test_files_that_are_no_libraries(self):
        whole = self.library.read_bytes()
        self.save("short.so", whole[:len(whole) // 2])
        self.save("foreign.so", whole[:18] + b"\xf0\0" + whole[20:])
        for path, phrase in {
            "absent.so": "No such file",
            ".": "not a regular file",
            "ring.yaml": "not a shared library",
            "short.so": "cut short",
            "foreign.so": "another kind of processor",
            EXADEVS: "not a library of exadevs models",
        }.items():
            self.refuse(2, ["list", "--load", path], f"{path}: ", phrase)
        self.refuse(2, self.compile("int f() { return 1; }"), "<exadevs/cli/plugin.hpp>")

    def test_other_headers_are_refused_before_any_code_runs(self):
        whole = self.library.read_bytes()
        with environment(STARTED="started"):
            for what in b"version of exadevs", b"fingerprint of the headers":
                self.save("old.so", re.sub(what + b": .", what + b": x", whole))
                self.refuse(2, ["list", "--load", "old.so"], f"the {what.decode()} is x")
            self.assertFalse((self.folder / "started").exists())
            self.succeed("list", *LOAD)
        self.assertTrue((self.folder / "started").exists())

    def test_other_flags_are_refused_before_symbols_are_missed(self):
        for flag in "-D_GLIBCXX_USE_CXX11_ABI=0", "-D_GLIBCXX_DEBUG", "-ffast-math":
            self.refuse(2, self.compile(STAMPED + NEEDS_HELPER, flag), flag.removeprefix("-D"))
        self.refuse(2, self.compile(STAMPED + NEEDS_HELPER), "needs 'helper(int)'")

    def test_bad_catalogs(self):
        self.refuse(2, self.compile(STAMPED), "does not define exadevs::plugin_catalog()")
        for fault, phrase in {
            "throws": "the licence has expired",
            "empty": "has no models",
            "unbuilt": "'hollow' has no 'build'",
            "phold": "has the name of a model of the program",
            "Collector": "has the name of a building block",
            "cell": "'cell' has the name of a model of libmine.so",
            "ring.yaml": "cannot name a model",
        }.items():
            with environment(FAULT=fault):
                self.refuse(2, ["list", *LOAD], "libmine.so: ", phrase)

    def test_classes_that_the_dynamic_linker_would_merge(self):
        source = STAMPED + NEEDS_HELPER + """
            struct Job {};
            namespace exadevs::detail { template <class> int state_type; template int state_type<Job>; }
            """
        self.compile(source.replace(NEEDS_HELPER, ""))
        (self.folder / "libodd.so").rename(self.folder / "libfirst.so")
        words = self.compile(source)
        done = self.execute(["env", "ASAN_OPTIONS=verify_asan_link_order=0",
                             "LD_PRELOAD=./libfirst.so", EXADEVS, *words])
        self.assertIn("has a class 'Job' too", done.stderr)

    def test_a_program_that_exports_nothing(self):
        self.program = MODELS
        self.refuse(2, ["list", *LOAD], "ENABLE_EXPORTS")

    def test_ranks_that_see_different_files(self):
        other = self.folder / "node"
        other.mkdir()
        rank = [EXADEVS, "run", "ring", *LOAD]
        command = [MPIEXEC, "-n", "1", *rank, ":", "-n", "1", "-wdir", other, *rank]
        done = self.execute(command)
        self.assertEqual(done.returncode, 2)
        self.assertIn("on rank 1: libmine.so: cannot load it: No such file", done.stderr)
        shutil.copy(self.library, other)
        self.rebuild()
        done = self.execute(command)
        self.assertEqual(done.returncode, 2)
        self.assertIn("libmine.so: rank 1 has another file", done.stderr)


if __name__ == "__main__":
    unittest.main()
