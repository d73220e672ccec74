"""Follows the manual as a reader would. CONTRIBUTING.md says how pages mark what is to be done."""

import os
import re
import shutil
import unittest

from manual import FENCE, PAGES, README, TUTORIALS, read
from support import BUILD, MPIEXEC, ROOT, Case

# A block, with the name or the link that leads up to it.
BLOCK = re.compile(r"(?:(?:`(?P<name>[\w-]+\.\w+)`|\]\((?P<link>[^)]+)\)):\n\n)?" + FENCE)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.M)
MEASURED = re.compile(r"^(  (?:(?:transitions|nodes|traffic) +\d+|built in|peak memory)) .*", re.M)
PROGRESS = re.compile(r"^after .*\n", re.M)


def matches(shown, printed):
    pattern = re.escape(MEASURED.sub(r"\1", shown))
    pattern = re.sub(r"(?m)^…\\\n", r"(?:.*\\n)*?", pattern).replace("…", ".*")
    return re.fullmatch(pattern, MEASURED.sub(r"\1", PROGRESS.sub("", printed))) is not None


class Transcripts(Case):
    def setUp(self):
        super().setUp()
        (self.folder / "examples").symlink_to(ROOT / "examples")
        (self.folder / "bin").mkdir()
        (self.folder / "bin/mpirun").symlink_to(shutil.which(MPIEXEC))
        self.followed = []

    def enter(self, command):
        path = f"{BUILD}:{BUILD}/examples:{self.folder}/bin:{os.environ['PATH']}"
        done = self.execute(["sh", "-c", f"exec 2>&1\n{command}"], env={**os.environ, "PATH": path})
        self.assertEqual(done.returncode, 0, done.stdout)
        self.followed.append(command)
        return done.stdout

    def follow(self, page):
        for block in BLOCK.finditer(read(page)):
            if block["language"] == "console":
                self.assertTrue(block["text"].startswith("$ "), block["text"])
                for command, shown in COMMAND.findall(block["text"]):
                    with self.subTest(page=page.name, command=command):
                        printed = self.enter(command)
                        self.assertTrue(matches(shown, printed), f"it printed:\n{printed}")
            elif page not in TUTORIALS or block["language"] == "sh":
                continue
            elif block["link"]:
                self.assertEqual(block["text"], read(page.parent / block["link"]), block["link"])
            else:
                self.assertTrue(block["name"], f"{page.name} names no file for:\n{block['text']}")
                self.save(block["name"], block["text"])

    def test_tutorials(self):
        for page in TUTORIALS:
            self.follow(page)
        self.assertGreater(len(self.followed), 25)

    def test_other_pages(self):
        for page in PAGES:
            if page not in TUTORIALS:
                self.follow(page)
        self.assertTrue(self.followed)

    def test_commands_of_the_readme(self):
        """Those that start the program, but for the editor, which would wait for its user."""
        for command in re.findall(r"^(?:exadevs (?!edit)|mpirun ).*", read(README), re.M):
            with self.subTest(command):
                self.enter(command)
        self.assertGreater(len(self.followed), 4)

    def test_only_measurements_and_gaps_may_differ(self):
        shown = "  transitions  6 in 1 ms\n…\nlost 1 …\n"
        self.assertTrue(matches(shown, "  transitions  6 in 2 s\na\nb\nlost 1 of 3\n"))
        for printed in ("  transitions  7 in 1 ms\nlost 1 \n", "  transitions  6 in 1 ms\nlost 2 \n",
                        "  transitions  6 in 1 ms\nlost 1 \nmore\n"):
            self.assertFalse(matches(shown, printed), printed)


unittest.main()
