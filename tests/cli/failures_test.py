"""A failure is one message and a status, whatever the ranks."""

import os
import subprocess
import unittest

from support import IS_MPICH, TIMEOUT, Case


class Failures(Case):
    def test_a_faulty_model_is_named_alike_on_any_ranks(self):
        for fault, ranks, phrases in [
            ("throws", 2, ["'clocks[4]' at time 3", "the spring broke"]),
            ("negative", 3, ["'clocks[4]' at time 3", "-1"]),
            ("loop", 2, ["'clocks[4]' at time 3", "zero-time loop"]),
            ("coupling", 5, ["bad coupling", "out of bounds"]),
        ]:
            with self.subTest(fault):
                words = ["run", "faulty", f"fault={fault}", "--max-steps", "50", "--json",
                         "--partition", "blocks"]
                self.assertEqual(self.refuse(1, words, *phrases), self.refuse(1, words, ranks=ranks))

    def test_bad_usage_on_several_ranks(self):
        self.refuse(2, ["run", "faulty", "fault=thorws"], "Did you mean 'throws'?", ranks=3)

    def test_the_launcher_of_another_mpi_is_refused(self):
        # What each of two processes gets from that launcher.
        variables = ["OMPI_COMM_WORLD_SIZE=2"] if IS_MPICH else ["PMI_RANK=0", "PMI_SIZE=2"]
        done = self.execute(["env", "LSAN_OPTIONS=detect_leaks=0", *variables, self.program, "run", "faulty"])
        self.assertEqual((done.returncode, done.stdout), (2, ""), done.stderr)
        self.assertIn("the launcher belongs to another MPI", done.stderr)

    def test_a_halt_is_no_failure(self):
        summary = self.summary("faulty", "fault=halt", "--partition", "blocks", ranks=2)
        self.assertEqual([summary[key] for key in ("stopped_by", "end_time", "halted_by", "halt_reason")],
                         ["halt", "3", "clocks[4]", "enough"])

    def test_files_keep_what_came_before_a_failure(self):
        words = ["run", "faulty", "fault=throws", "--partition", "round-robin", "--output", "out.csv"]
        for name, before in {"t.csv": "\n2,0,clocks[5],internal", "t.vcd": "\n#2\n"}.items():
            self.refuse(1, [*words, "--trace", name])
            alone = self.load("out.csv"), self.load(name)
            self.assertIn("1,out,0\n2,out,1\n", alone[0])
            self.assertIn(before, alone[1])
            self.refuse(1, [*words, "--trace", name], ranks=3)
            self.assertEqual((self.load("out.csv"), self.load(name)), alone)

    def test_a_full_disk_is_an_error(self):
        for option, name in [("--output", "o.csv"), ("--trace", "t.csv"), ("--trace", "t.jsonl"),
                             ("--trace", "t.vcd")]:
            (self.folder / name).symlink_to("/dev/full")
            # The short run fails on closing, the long one while it runs.
            for until, ranks in [("2", None), ("1000", 2)]:
                with self.subTest(name, until=until):
                    self.refuse(1, ["run", "faulty", "--until", until, option, name], name,
                                "No space left", ranks=ranks)

    def test_a_full_standard_output_is_an_error(self):
        with open("/dev/full", "wb") as full:
            done = subprocess.run([self.program, "run", "faulty"], stdout=full,
                                  stderr=subprocess.PIPE, timeout=TIMEOUT, check=False)
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"standard output", done.stderr)

    def test_nothing_in_use_is_overwritten(self):
        events = "time,port,value\n1,n,1\n"
        self.save("in.csv", events)
        self.save("ranks.csv", "*,0\n")
        (self.folder / "soft.csv").symlink_to("in.csv")
        (self.folder / "ahead.csv").symlink_to("new.csv")
        os.link(self.folder / "in.csv", self.folder / "hard.csv")
        for line, victim in {
            "--input in.csv --output ./in.csv": "--input",
            "--input in.csv --trace soft.csv": "--input",
            "--input in.csv --output hard.csv": "--input",
            "--partition ranks.csv --trace ranks.csv": "--partition",
            "--output new.csv --trace ./new.csv": "--output",
            "--output new.csv --trace ahead.csv": "--output",
        }.items():
            with self.subTest(line):
                self.refuse(2, ["run", "echo", *line.split()], f"overwrite the file of {victim}")
        done = self.execute(["sh", "-c", '"$0" run echo --output both.csv > both.csv', self.program])
        self.assertEqual(done.returncode, 2)
        self.assertIn("overwrite the file of standard output", done.stderr)
        self.save("model.yaml", "exadevs: 1\n")
        self.refuse(2, ["run", "model.yaml", "--output", "model.yaml"], "overwrite the model file")
        self.save("outer.yaml", "exadevs: 1\ninclude: model.yaml\ntypes: {A: {states: {a: {}}}}")
        self.refuse(2, ["run", "outer.yaml", "--output", "model.yaml"], "that the model includes")
        self.assertEqual((self.load("in.csv"), self.load("ranks.csv")), (events, "*,0\n"))
        self.assertFalse((self.folder / "new.csv").exists())

    def test_bad_input_leaves_an_earlier_output(self):
        self.save("out.csv", "earlier")
        self.refuse(2, ["run", "echo", "--input", self.save("in.csv", "1,n,x"), "--output", "out.csv"])
        self.assertEqual(self.load("out.csv"), "earlier")


unittest.main()
