"""`cmake --install`, and programs built against what it gives."""

import os
import re
import shlex
import tempfile
import unittest
from pathlib import Path

from consuming import BEYOND_CORE, BUILD_ONLY, Consumer, hiding, run
from support import BUILD, MPIEXEC, ROOT

EFFORT = int(os.environ.get("EXADEVS_TEST_EFFORT", "1"))
COMPILER = os.environ.get("CXX", "c++")
OTHER_COMPILER = "g++" if "clang" in COMPILER else "clang++"

scratch = tempfile.TemporaryDirectory()
PREFIX = Path(scratch.name, "moved here")
INCLUDE = PREFIX / "include"
DOC = PREFIX / "share/doc/exadevs"
TUTORIAL = DOC / "models/examples"
FINDING = f"-DCMAKE_PREFIX_PATH={PREFIX}"
CADMIUM_PROGRAM = """
#include <cadmium/modeling/devs/atomic.hpp>
#include <cadmium/modeling/devs/coupled.hpp>
#include <cadmium/simulation/logger/csv.hpp>
#include <cadmium/simulation/root_coordinator.hpp>

struct Counter : cadmium::Atomic<int> {
  explicit Counter(const std::string& id) : Atomic(id, 0) {}
  void internalTransition(int& count) const override { ++count; }
  void externalTransition(int&, double) const override {}
  void output(const int&) const override {}
  double timeAdvance(const int&) const override { return 1; }
};

int main() {
  auto top = std::make_shared<cadmium::Coupled>("top");
  top->addComponent<Counter>("left");
  top->addComponent<Counter>("right");
  cadmium::RootCoordinator root(top);
  root.setLogger<cadmium::CSVLogger>("log.csv", ";");
  root.start();
  root.simulate(2.5);
  root.stop();
}
"""


def setUpModule():
    stage = Path(scratch.name, "stage")
    run("cmake", "--install", BUILD, "--prefix", "/opt/exadevs", env={**os.environ, "DESTDIR": str(stage)})
    (stage / "opt/exadevs").rename(PREFIX)
    assert not [path for path in stage.rglob("*") if path.is_file()]


def tearDownModule():
    scratch.cleanup()


def pkg_config(*words):
    folder, = PREFIX.glob("lib*/**/pkgconfig")
    return shlex.split(run("pkg-config", *words, env={**os.environ, "PKG_CONFIG_PATH": str(folder)}))


def inline_functions(file):
    """The sizes of the copies of each."""
    sizes = {}
    for size, name in re.findall(r"^\w+ (\w+) [Wt] (\S+)$", run("nm", "--print-size", file), re.MULTILINE):
        sizes.setdefault(name, set()).add(size)
    return sizes


class Files(Consumer):
    def test_the_program_runs_an_installed_example(self):
        self.simulate_on_two_ranks(PREFIX / "bin/exadevs", DOC / "examples/ring.yaml", "--until", "20")

    def test_help_files_are_what_the_program_prints(self):
        for file, topic in (("man/man1/exadevs.1", "man"),
                            ("bash-completion/completions/exadevs", "completion bash"),
                            ("zsh/site-functions/_exadevs", "completion zsh"),
                            ("fish/vendor_completions.d/exadevs.fish", "completion fish")):
            with self.subTest(topic):
                self.assertEqual((PREFIX / "share" / file).read_text(),
                                 run(PREFIX / "bin/exadevs", "help", *topic.split()))

    def test_the_manual_and_the_licence(self):
        for file in ROOT / "LICENSE", ROOT / "README.md", *(ROOT / "docs").rglob("*.md"):
            self.assertEqual((DOC / file.relative_to(ROOT)).read_bytes(), file.read_bytes())

    def test_no_package_file_names_the_checkout_or_what_only_the_build_needs(self):
        files = [*PREFIX.rglob("*.pc"), *PREFIX.rglob("targets/*.cmake"), *PREFIX.rglob("*-config.cmake")]
        self.assertGreater(len(files), 20)
        for file in files:
            for word in f"{ROOT}/", f"{BUILD}/", "/opt/exadevs", "random123", *BUILD_ONLY:
                self.assertNotIn(word, file.read_text(), file)

    def test_public_headers_compile_and_use_every_other_header(self):
        headers = set(INCLUDE.glob("exadevs/**/*.hpp"))
        public = sorted(header for header in headers if "detail" not in header.relative_to(INCLUDE).parts)
        self.assertIn(INCLUDE / "exadevs/cli/exported/blocks.hpp", public)
        used = set()
        for batch in [public] if EFFORT == 1 else [[header] for header in public]:
            source = "".join(f"#include <{header.relative_to(INCLUDE)}>\n" for header in batch)
            rule = run(COMPILER, *pkg_config("--cflags", "exadevs"), "-Wall", "-Wextra", "-Werror",
                       "-fsyntax-only", "-MD", "-MF", "-", "-x", "c++", "-", input=source, cwd=self.folder)
            used.update(Path(name).resolve() for name in shlex.split(rule.replace("\\\n", "")))
        self.assertEqual(headers - used, set())
        self.assertNotRegex(" ".join(map(str, used)), r"/(CLI|nlohmann|Random123|fmt|yaml-cpp)/|/mpi\.h")


class FindPackage(Consumer):
    def test_a_debug_program_gets_the_optimised_kernel(self):
        self.project(f"""
            find_package(exadevs 0.1 REQUIRED)
            find_package(exadevs REQUIRED COMPONENTS cli)
            add_executable(workshop "{TUTORIAL}/workshop.cpp")
            target_link_libraries(workshop PRIVATE exadevs::cli)""")
        self.build(FINDING, "-DCMAKE_BUILD_TYPE=Debug", *hiding(BUILD_ONLY))
        program = self.folder / "build/workshop"
        summary = self.simulate_on_two_ranks(program, "workshop", "service=2", "--until", "60")
        self.assertEqual(summary["results"]["unfinished"], 31)

        optimised = inline_functions(next(PREFIX.rglob("libexadevs_core.a")))
        linked = inline_functions(program)
        shared = optimised.keys() & linked.keys()
        self.assertGreater(len(shared), 100)
        self.assertEqual([name for name in shared if not linked[name] & optimised[name]], [])

    def test_time_and_core_need_no_mpi(self):
        self.project(f"""
            find_package(exadevs REQUIRED COMPONENTS time core OPTIONAL_COMPONENTS ${{optional}})
            if(TARGET exadevs::mpi OR exadevs_mpi_FOUND)
              message(FATAL_ERROR "MPI was to be hidden")
            endif()
            add_executable(stepping "{TUTORIAL}/stepping.cpp")
            target_link_libraries(stepping PRIVATE exadevs::core)""")
        self.build(FINDING, f"-DCMAKE_CXX_COMPILER={OTHER_COMPILER}", *hiding(BEYOND_CORE))
        self.assert_only_core_was_sought()
        self.assert_steps_without_mpi(self.folder / "build/stepping")
        self.assertEqual(self.configure("-Doptional=mpi")[0], 0)

    def test_refusals_say_why(self):
        for request, phrases in (
                ("COMPONENTS cli", ["exadevs::cli needs", "MPI (libopenmpi-dev", "COMPONENTS time core"]),
                ("COMPONENTS kernel", ["no component 'kernel'", "time, text, core"]),
                ("99", ['compatible with requested version "99"'])):
            with self.subTest(request):
                self.project(f"find_package(exadevs {request} REQUIRED)")
                status, errors = self.configure(FINDING, *hiding(["MPI"]))
                self.assertEqual(status, 1)
                for phrase in phrases:
                    self.assertIn(phrase, errors)

    def test_a_new_project_builds_and_its_model_is_loaded(self):
        program = PREFIX / "bin/exadevs"
        run(program, "new", self.folder / "mine")
        self.folder /= "mine"
        self.build("-DCMAKE_BUILD_TYPE=Debug", *hiding(BEYOND_CORE))
        self.assertRegex(self.load("build/CMakeCache.txt"), f"exadevs_DIR:PATH={re.escape(str(PREFIX))}/lib")
        run("ctest", "--test-dir", self.folder / "build", "--no-tests=error")
        self.simulate_on_two_ranks(program, "mine", "--load", "build/libmine.so", "--until", "12",
                                   "--input", "test/orders.csv")


class Cadmium(Consumer):
    def test_each_way_to_link(self):
        self.assertFalse((INCLUDE / "cadmium").exists())
        self.save("main.cpp", CADMIUM_PROGRAM)
        self.project("""
            find_package(exadevs REQUIRED COMPONENTS cadmium)
            add_executable(by_cmake main.cpp)
            target_link_libraries(by_cmake PRIVATE exadevs::cadmium)""")
        self.build(FINDING)
        compiled = next(self.folder.rglob("main.cpp.o"))
        run(COMPILER, "-E", self.folder / "main.cpp", *pkg_config("--cflags", "exadevs-cadmium"))
        run(COMPILER, compiled, "-o", self.folder / "by_pkg_config", *pkg_config("--libs", "exadevs-cadmium"))
        run(PREFIX / "bin/exadevs-cadmium-c++", compiled, "-o", self.folder / "by_wrapper")
        for program in "build/by_cmake", "./by_pkg_config", "./by_wrapper":
            done = self.execute([MPIEXEC, "-n", "2", program])
            self.assertEqual(done.returncode, 0, done.stderr)
            self.assertEqual(re.findall(r"^([12]);\d;left;;(\d)$", self.load("log.csv"), re.MULTILINE)[:2],
                             [("1", "1"), ("2", "2")])
            os.remove(self.folder / "log.csv")


class PkgConfig(Consumer):
    def test_another_compiler_builds_a_program(self):
        program = self.folder / "workshop"
        run(OTHER_COMPILER, TUTORIAL / "workshop.cpp", "-o", program,
            *pkg_config("--cflags", "--libs", "exadevs"))
        self.simulate_on_two_ranks(program, "workshop")

    def test_core_names_no_mpi(self):
        self.assertEqual([flag for flag in pkg_config("--libs", "exadevs-core") if flag.startswith("-l")],
                         ["-lboost_serialization", "-lfmt"])


unittest.main()
