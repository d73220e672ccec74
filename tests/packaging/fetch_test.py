"""exadevs as a part of another project, by FetchContent from a git repository."""

import os
import re
import shutil
import unittest

from consuming import BEYOND_CORE, Consumer, hiding, run
from support import BUILD, MPIEXEC, ROOT

PARENT = """
set(CMAKE_CXX_STANDARD 17)
include(FetchContent)
FetchContent_Declare(exadevs GIT_REPOSITORY {url} GIT_TAG main
  SOURCE_DIR ${{CMAKE_SOURCE_DIR}}/fetched BINARY_DIR ${{CMAKE_SOURCE_DIR}}/fetched/build
  PATCH_COMMAND mkdir -p build)
FetchContent_MakeAvailable(exadevs)
file(WRITE ${{CMAKE_BINARY_DIR}}/settings
  "${{CMAKE_BUILD_TYPE}},${{CMAKE_UNITY_BUILD}},${{CMAKE_CXX_COMPILER_LAUNCHER}},${{CMAKE_CXX_STANDARD}}")
add_compile_options(-O0)

# The first name is also that of a target in a build of exadevs itself.
add_executable(stepping ${{exadevs_SOURCE_DIR}}/models/examples/stepping.cpp)
target_link_libraries(stepping PRIVATE exadevs::core)
if(EXADEVS_MPI)
  add_executable(two_ranks ${{exadevs_SOURCE_DIR}}/tests/packaging/two_ranks.cpp)
  target_include_directories(two_ranks PRIVATE ${{exadevs_SOURCE_DIR}}/models/examples)
  target_link_libraries(two_ranks PRIVATE exadevs::mpi)
endif()
"""
# Seen from its own build folder, the fetched copy has the paths of the checkout, so ccache knows it.
LAUNCHER = """
case "$*" in *" $1/build/"*) ;; *) shift && exec "$@" ;; esac
cd "$1/build" && export CCACHE_BASEDIR=$1 && shift
exec ccache "${@/#"$PWD/"}"
"""


def settings_of_this_build():
    cache = (BUILD / "CMakeCache.txt").read_text()
    return ["-D" + line for line in
            re.findall(r"^(?:CMAKE_BUILD_TYPE|EXADEVS_WERROR|MPI_CXX_COMPILER):.*", cache, re.MULTILINE)]


class FetchContent(Consumer):
    def snapshot(self):
        """A repository of the working tree, which need not have a history of its own."""
        def unwanted(folder, names):
            return [name for name in names if name in (".git", ".cache", "node_modules")
                    or os.path.exists(os.path.join(folder, name, "CMakeCache.txt"))]

        copy = shutil.copytree(ROOT, self.folder / "repository", symlinks=True, ignore=unwanted)
        for command in ("init --initial-branch=main", "add --all",
                        "-c user.name=test -c user.email=test@exadevs.invalid commit --message=Snapshot"):
            run("git", *command.split(), cwd=copy,
                env={"PATH": os.environ["PATH"], "GIT_CONFIG_NOSYSTEM": "1"})
        return copy.as_uri()

    def archives(self):
        return {path.stem.removeprefix("libexadevs_") for path in self.folder.glob("fetched/build/**/*.a")}

    # One test, so that core is compiled once.
    def test_without_mpi_and_then_with_it(self):
        self.project(PARENT.format(url=self.snapshot()))
        status, errors = self.configure("-DEXADEVS_MPI=OFF", *hiding(BEYOND_CORE))
        self.assertEqual(status, 0, errors)
        self.assertEqual(self.load("build/settings"), ",,,17")
        self.assert_only_core_was_sought()

        options = settings_of_this_build()
        if shutil.which("ccache"):
            launcher = self.folder / self.save("launcher", LAUNCHER)
            options.append(f"-DCMAKE_CXX_COMPILER_LAUNCHER=bash;{launcher};{self.folder / 'fetched'}")
        self.build(*options)
        self.assert_steps_without_mpi(self.folder / "build/stepping")
        self.assertEqual(self.archives(), {"time", "text", "core"})

        status, errors = self.configure("-DEXADEVS_MPI=ON")
        self.assertEqual(status, 1)
        for phrase in "MPI (libopenmpi-dev", "yaml-cpp (libyaml-cpp-dev", "-DEXADEVS_MPI=OFF":
            self.assertIn(phrase, errors)

        self.build(*hiding(BEYOND_CORE, False))
        done = self.execute([MPIEXEC, "-n", "2", "build/two_ranks"])
        # A job a second for a minute, each a transition of both models. Jobs end as others arrive.
        self.assertEqual(done.stdout, "2 ranks, 120 transitions, 60 messages\n", done.stderr)
        self.assertEqual(self.archives(), {"time", "text", "core", "text_files", "mpi", "mpi_cold_parts"})

        run("cmake", "--install", "build", "--prefix", self.folder / "prefix", cwd=self.folder)
        for name in "prefix", "build/compile_commands.json", "build/CPackConfig.cmake":
            self.assertFalse((self.folder / name).exists(), name)


unittest.main()
