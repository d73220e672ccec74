"""The .deb from CPack. It is unpacked into a folder, so this machine's packages stay as they are."""

import re
import shutil
import sys
import unittest
from pathlib import Path

from consuming import Consumer, run
from support import BUILD, MPIEXEC

if not shutil.which("dpkg-shlibdeps"):
    print("This is not a Debian system.")
    sys.exit(77)


def owner(file):
    """dpkg knows some files of /usr/lib by their older names in /lib."""
    pattern = "*" + str(file).removeprefix("/usr")
    return re.search(r"^([^:\s]+)\S*: ", run("dpkg-query", "--search", pattern), re.MULTILINE)[1]


class Package(Consumer):
    def test_it_names_what_it_needs_and_runs(self):
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder,
            "-D", "CPACK_DEBIAN_COMPRESSION_TYPE=zstd")
        package, = self.folder.glob("exadevs_*.deb")
        self.assertIn("Inst exadevs", run("apt-get", "install", "--simulate", "--reinstall", package))
        run("dpkg-deb", "--extract", package, self.folder)
        usr = self.folder / "usr"

        needed = {owner(Path(shutil.which(MPIEXEC)).resolve())}
        libraries = dict(re.findall(r"(\S+) => (\S+)", run("ldd", usr / "bin/exadevs")))
        for name in re.findall(r"NEEDED +(lib\S+)", run("objdump", "-p", usr / "bin/exadevs")):
            needed.add(owner(Path(libraries[name]).resolve()))
        flags = next(usr.rglob("exadevs.pc")).read_text()
        for name in re.findall(r" -l(?!mpi|exadevs)(\S+)", flags):
            needed.add(owner(f"/lib{name}.so"))
        self.assertIn("libmetis-dev", needed)
        depends = set(re.findall(r"(?:^|, )([^\s,]+)", run("dpkg-deb", "--field", package, "Depends")))
        # Boost's packages without a version lead to those with one.
        self.assertEqual({re.sub(r"\d\.\d+-dev", "-dev", name) for name in needed} - depends, set())
        self.assertTrue(depends & {"libopenmpi-dev", "libmpich-dev"})
        self.assertFalse(depends & {"libcli11-dev", "nlohmann-json3-dev", "librandom123-dev"})

        for file in "doc/exadevs/copyright", "man/man1/exadevs.1.gz", "zsh/vendor-completions/_exadevs":
            self.assertTrue((usr / "share" / file).is_file(), file)
        summary = self.simulate_on_two_ranks(usr / "bin/exadevs", "devstone", "type=LI", "width=5", "depth=4")
        self.assertEqual(summary["results"]["atomics"], (5 - 1) * (4 - 1) + 1)


unittest.main()
