"""The project that `exadevs new` writes, built and run by the commands that it prints."""

import json
import os
import unittest

from support import EXADEVS, MPIEXEC, ROOT, Case


class New(Case):
    program = EXADEVS

    def shell(self, script):
        done = self.execute(["bash", "-ec", script])
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def test_the_printed_commands_work(self):
        # A digit first, a capital, a hyphen and a keyword, under a folder with a space.
        printed = self.succeed("new", "my models/2nd-Class_for/").stdout
        enter, build, test, *runs, submit = (line.strip() for line in printed.splitlines()[2:])
        self.assertIn("tests passed", self.shell(f"{enter}; {build}; {test}"))
        for run in runs:
            self.assertIn("served", self.shell(f"{enter}; {run.replace('mpirun', MPIEXEC)}"))
        self.folder /= "my models/2nd-Class_for"
        self.assertIn(submit, self.load("README.md"))
        load = ["--load", "build/lib2nd-Class_for.so"]
        self.assertIn("0 errors, 0 warnings", self.succeed("check", "model.yaml", *load).stdout)
        self.save("test/expected.csv", "time,port,value\n")
        self.assertNotEqual(self.execute(test.split()).returncode, 0)

        with self.subTest("in a cluster"):
            if os.geteuid() != 0:
                self.skipTest("only root can start the test cluster")
            sweep = f'"$0" sweep model.yaml stations=1,2 {" ".join(load)} --slurm --wait --ranks 2'
            done = self.execute([ROOT / "scripts/with-slurm", "bash", "-ec",
                                 f"{submit.replace('sbatch', 'sbatch --wait')} --digest; {sweep}",
                                 EXADEVS])
            self.assertEqual(done.returncode, 0, done.stderr)
            job = json.loads(next(self.folder.glob("job-*.json")).read_text())
            here = self.summary("2nd-Class_for", "stations=1000", *load, "--digest")
            self.assertEqual((job["ranks"], job["digest"]), (2, here["digest"]))
            self.assertEqual(len(self.rows("sweep/results.csv")), 3)

    def test_names_that_cannot_serve(self):
        for name in "two words", "a.yaml", "a=b", "café", "$x", "/", "", "x" * 101:
            self.refuse(2, ["new", name], "cannot name a project")
        for name in "phold", "Collector":
            self.refuse(2, ["new", name], "built-in")
        self.assertEqual(os.listdir(self.folder), [])

    def test_only_an_empty_folder_is_filled(self):
        (self.folder / "mine").mkdir()
        self.succeed("new", "mine", ranks=2)
        self.save("mine/model.hpp", "my work")
        self.refuse(2, ["new", "mine"], "not an empty folder")
        self.assertEqual(self.load("mine/model.hpp"), "my work")
        self.refuse(2, ["new", self.save("file", "")], "not an empty folder")
        self.refuse(2, ["new", "file/inside"], "cannot create")


if __name__ == "__main__":
    unittest.main()
