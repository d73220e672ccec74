"""A recipe for Spack 1.0 or later. It is untested: the project's tests do not run Spack.

It names no download, so build it from a checkout with `spack dev-build`, as docs/installing.md shows.
"""

from spack_repo.builtin.build_systems.cmake import CMakePackage

from spack.package import *


class Exadevs(CMakePackage):
    """A distributed Parallel DEVS engine that never rounds a timestamp and gives
    the same result on any number of MPI ranks."""

    # Placeholder: replace it with the address of your own copy to use `spack install`.
    git = "file:///path/to/exadevs"

    license("BSD-2-Clause")

    version("main", branch="main")

    variant("mpi", default=True, description="Build the program and every library")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.20:", type="build")
    depends_on("random123", type="build")
    depends_on("boost@1.74: +serialization")
    depends_on("fmt@9:")

    with when("+mpi"):
        depends_on("cli11@2.1:", type="build")
        depends_on("nlohmann-json", type="build")
        depends_on("mpi@3:", type=("build", "link", "run"))
        depends_on("expat")
        depends_on("iconv")
        depends_on("libevent")
        depends_on("metis@5:")
        depends_on("uchardet")
        depends_on("xxhash")
        depends_on("yaml-cpp")
        depends_on("zlib-api")

    requires("platform=linux")
    conflicts("%gcc@:11", msg="exadevs needs GCC 12 or later")

    def cmake_args(self) -> "list[str]":
        return [self.define_from_variant("EXADEVS_MPI", "mpi")]
