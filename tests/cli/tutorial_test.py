"""The tutorial's listings are the compiled files, and its commands print what it shows."""

import re
import unittest

from support import BUILD, MPIEXEC, ROOT, Case

PAGE = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")


def without_measurements(text):
    return re.sub(r"(?m)(^  transitions +\d+|^  built in|^  peak memory) .*", r"\1", text)


class Tutorial(Case):
    def test_listings(self):
        listings = re.findall(r"\(\.\./(models/examples/\S+)\):\n\n```cpp\n(.*?)```", PAGE, re.S)
        self.assertEqual(len(listings), PAGE.count("```cpp"))
        self.assertEqual(len(listings), 5)
        for path, code in listings:
            self.assertEqual(code, (ROOT / path).read_text(encoding="utf-8"), path)

    def test_commands(self):
        (self.folder / "build").symlink_to(BUILD)
        sessions = "".join(re.findall(r"```console\n(.*?)```", PAGE, re.S))
        commands = re.findall(r"^\$ (.*)\n((?:[^$].*\n|\n)*)", sessions, re.M)
        self.assertGreater(len(commands), 5)
        for command, expected in commands:
            with self.subTest(command):
                done = self.execute(["sh", "-c", command.replace("mpirun", MPIEXEC)])
                self.assertEqual(done.returncode, 0, done.stderr)
                self.assertEqual(without_measurements(done.stdout), without_measurements(expected))


unittest.main()
