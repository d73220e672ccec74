"""Programs as DEVS models: both translations, ranks, traces, checkpoints and model files."""

import json
import unittest

from programs import EXAMPLES, ProgramCase

BUSY = """S STORAGE 2|T QTABLE L,0,2,5|GENERATE 4,3|SPLIT 1,COPY|QUEUE L|ENTER S|DEPART L|ADVANCE 6,4|LEAVE S
    |JOIN_ ASSEMBLE 2|LINK C,LIFO|OUT SAVEVALUE (1+XN1@3)+,M1|TERMINATE 1
    |COPY TRANSFER BOTH,,JOIN_|SEIZE F|ADVANCE 3,2|RELEASE F|TRANSFER ,JOIN_
    |GENERATE 11,5|PREEMPT F|ADVANCE 2|RETURN F|UNLINK C,OUT|TERMINATE|START 4|RESET|START 8"""
TRANSLATIONS = ("atomic", "blocks")


class Translations(ProgramCase):
    def test_both_give_one_report(self):
        for dialect in ("h", "world", "v"):
            atomic, blocks = (self.report(BUSY, "--translate", each, "--seed", "5", dialect=dialect) for each in TRANSLATIONS)
            self.assertEqual(atomic, blocks)
            self.assertGreater(atomic["block_executions"], 150)

    def test_any_number_of_ranks_gives_one_digest_and_one_trace(self):
        for translation in TRANSLATIONS:
            outcomes = []
            for ranks, partition in ((None, "auto"), (3, "round-robin")):
                summary = self.summary(self.write(BUSY), "--translate", translation, "--digest", "--trace", "t.csv",
                                       "--partition", partition, ranks=ranks)
                outcomes.append((summary["digest"], summary["results"], self.load("t.csv")))
            self.assertEqual(outcomes[0], outcomes[1])

    def test_a_resumed_run_is_the_whole_run(self):
        for translation in TRANSLATIONS:
            words = [self.write(BUSY), "--translate", translation, "--digest"]
            whole = self.summary(*words)
            self.summary(*words, "--until", "30", "--checkpoint", translation)
            resumed = self.summary(*words, "--resume", translation)
            self.assertEqual((resumed["digest"], resumed["results"]), (whole["digest"], whole["results"]))
        self.refuse(2, ["run", *words, "--dialect", "h", "--resume", translation], "revision")

    def test_traces_name_source_lines(self):
        program = self.write("* a comment|GENERATE 2|SEIZE F|ADVANCE 1|TERMINATE 1|START 1")
        self.summary(program, "--trace", "t.jsonl")
        self.assertIn("transaction 1 from line 2 (GENERATE) to line 4 (ADVANCE)", self.load("t.jsonl"))
        summary = self.summary(program, "--trace", "t.jsonl", "--translate", "blocks")
        models = [json.loads(line).get("model") for line in self.load("t.jsonl").splitlines()]
        self.assertEqual([name for name in dict.fromkeys(models) if name not in (None, "program")],
                         ["line2_GENERATE", "line3_SEIZE", "line4_ADVANCE", "facility_F", "line5_TERMINATE"])
        self.assertEqual(summary["atomics"], 6)

    def test_replications_are_the_same_on_any_ranks(self):
        alone, spread = (self.summary(self.write(BUSY), "--replications", "5", ranks=ranks) for ranks in (None, 2))
        self.assertEqual(alone["intervals"], spread["intervals"])
        self.assertGreater(alone["intervals"]["queues"]["L"]["entries"]["deviation"], 0)

    def test_replications_name_the_blocks(self):
        printed = self.succeed("run", self.write("GENERATE 4,1|OUT TERMINATE 1|START 2"), "--replications", "3").stdout
        self.assertRegex(printed, r"\n  2 +OUT +TERMINATE +2 +2 +0\n")

    def test_the_text_has_the_standard_sections(self):
        printed = self.succeed("run", self.write(BUSY)).stdout
        for heading in ("Report 2", "BLOCK", "FACILITY", "QUEUE", "STORAGE", "TABLE", "USER CHAIN", "SAVEVALUE"):
            self.assertIn(heading, printed)
        printed = self.succeed("run", self.write("GENERATE 4|SEIZE F|ADVANCE 1|RELEASE F|TERMINATE 1|START 2")).stdout
        self.assertRegex(printed, r"\n  F +2 +0\.222 +1\.000 ")
        self.assertEqual(self.report("GENERATE 1|TERMINATE 1|START 1")["queues"], {})

    def test_the_examples_run(self):
        self.assertEqual(self.summary(EXAMPLES / "barber.gps")["results"]["clock"], "2400")
        shop = self.summary(EXAMPLES / "factory.yaml", "fitters=3", "--until", "2000")["results"]["shop"]
        self.assertEqual((shop["clock"], shop["storages"]["FITTERS"]["capacity"]), ("2000", 3))
        self.assertGreater(shop["queues"]["BENCH"]["entries"], 20)


class Components(ProgramCase):
    MODEL = """exadevs: 1
main: Line
types:
  Line:
    inputs: {job: any}
    outputs: {done: any}
    components:
      first: {type: Gpss, program: desk.gps}
      second: {type: Gpss, program: desk.gps, constants: [[work, 1/3]]}
    couplings:
      - job -> first.in
      - first.out -> second.in
      - second.out -> done
"""
    DESK = "WORK EQU 5|IN GENERATE|SEIZE F|ADVANCE WORK|RELEASE F|OUT TERMINATE"

    def setUp(self):
        super().setUp()
        self.save("line.yaml", self.MODEL)
        self.write(self.DESK, "desk.gps")
        self.save("in.csv", "time,port,value\n0,job,7\n0,job,bolt\n20,job,0.5\n")

    def test_transactions_come_and_go_through_ports(self):
        for ranks in (None, 2):
            summary = self.summary("line.yaml", "--input", "in.csv", "--output", "out.csv", "--partition", "round-robin",
                                   ranks=ranks)
            self.assertEqual(self.rows("out.csv")[1:], [["16/3", "done", "7"], ["31/3", "done", "bolt"], ["76/3", "done", "0.5"]])
            self.assertAlmostEqual(summary["results"]["first"]["facilities"]["F"]["utilisation"], 45 / 76)

    def test_mistakes_name_both_files(self):
        self.write(self.DESK.replace("SEIZE", "SIEZE"), "desk.gps")
        done = self.launch("run", "line.yaml")
        self.assertEqual(done.returncode, 2)
        self.assertRegex(done.stderr, r"line.yaml:8:.*desk.gps:3:2: .*'SEIZE'")

    def test_a_changed_program_is_not_resumed(self):
        self.summary("line.yaml", "--input", "in.csv", "--until", "3", "--checkpoint", "saved")
        self.write(self.DESK.replace("|SEIZE F", "|QUEUE L|SEIZE F"), "desk.gps")
        self.refuse(1, ["run", "line.yaml", "--input", "in.csv", "--resume", "saved"], "program has changed")


if __name__ == "__main__":
    unittest.main()
