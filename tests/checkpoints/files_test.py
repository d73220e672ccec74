"""What a checkpoint fits and refuses, and what becomes of --output and --trace."""

import json
import shutil
import unittest

from harness import EVENTS, HERE, POST, Case

RESUME = ["--until", "60", "--resume", "saved"]


class Refusals(Case):
    def setUp(self):
        super().setUp()
        self.summary(*POST, "--until", "30", "--checkpoint", "saved")

    def test_another_run(self):
        for words, phrase in [
                (["phold"], "its model is 'parcels.yaml', and this run's is 'phold'"),
                ([*POST, "size=7"], "its parameter size is '6', and this run's is '7'"),
                ([*POST, "--seed", "2"], "its seed is '1', and this run's is '2'"),
                ([*POST, "--semantics", "classic"], "its semantics is 'parallel'"),
                ([*POST, "--trace", "t.csv", "--trace-filter", "office"], "its --trace-filter"),
                (["parcels.yaml"], "other input events")]:
            self.refuse(2, ["run", *words, *RESUME], "saved: ", "another run", phrase)

    def test_an_edited_model_file(self):
        self.save("parcels.yaml", self.load("parcels.yaml").replace("sent * 7", "sent * 8"))
        self.refuse(2, ["run", *POST, *RESUME], "saved: ", "revision of the model")

    def test_only_later_input_may_differ(self):
        self.save("events.csv", EVENTS + "29,in,5\n")
        self.refuse(2, ["run", *POST, *RESUME], "other input events", ranks=2)
        self.save("events.csv", EVENTS + "30.01,in,5\n")
        self.assert_resumes(*POST, "--until", "60")

    def test_an_end_that_has_passed(self):
        self.refuse(2, ["run", *POST, "--until", "20", "--resume", "saved"],
                    "after this run's end, 20")

    def test_a_digest_that_was_not_kept(self):
        self.summary("zero-burst", "--checkpoint", "bare")
        self.refuse(2, ["run", "zero-burst", "--resume", "bare", "--digest"], "without a digest")

    def test_replacing_the_checkpoint_of_another_run(self):
        self.refuse(2, ["run", "zero-burst", "--checkpoint", "saved"], "would replace")
        self.assert_resumes(*POST, "--until", "60")

    def test_a_folder_that_cannot_be_made(self):
        self.refuse(2, ["run", *POST, "--checkpoint", "events.csv/saved"],
                    "events.csv/saved: cannot make a checkpoint here")

    def test_a_newer_format(self):
        self.save("saved/checkpoint.json", json.dumps({**self.manifest(), "version": 2}))
        self.refuse(2, ["run", *POST, *RESUME], "checkpoint.json", "of format 2")

    def test_each_kind_of_damage_to_each_file(self):
        self.summary(*POST, "--until", "30", "--checkpoint", "saved", ranks=2)
        files = [file for file in self.saved.rglob("*") if file.is_file()]
        self.assertCountEqual([file.name for file in files],
                              ["checkpoint.json", "common.bin", "rank-0.bin", "rank-1.bin"])
        for file in files:
            whole = file.read_bytes()
            flipped = bytearray(whole)
            flipped[len(whole) // 2] ^= 0x80
            for damaged in [whole[:-3], b"", whole + b"x", flipped, None]:
                with self.subTest(file=file.name, size=damaged and len(damaged)):
                    file.unlink() if damaged is None else file.write_bytes(damaged)
                    ranks = 3 if damaged is flipped and file.name == "rank-1.bin" else None
                    self.refuse(2, ["run", *POST, *RESUME], file.name, ranks=ranks)
            file.write_bytes(whole)
        self.assert_resumes(*POST, "--until", "60")


class Rows(Case):
    def record(self, name, extension, *words, **options):
        self.summary(*POST, "--output", f"{name}.csv", "--trace", f"{name}-trace.{extension}",
                     *words, **options)

    def test_another_name_gets_the_remaining_rows(self):
        self.record("whole", "csv", "--until", "60")
        self.record("first", "csv", "--until", "30", "--checkpoint", "saved")
        self.record("rest", "csv", *RESUME)
        for suffix, header in [(".csv", 1), ("-trace.csv", 2)]:
            whole, first, rest = (self.rows(name + suffix) for name in ["whole", "first", "rest"])
            self.assertEqual(rest[:header], whole[:header])
            self.assertEqual(first + rest[header:], whole)

    def test_a_moved_file_is_continued_and_can_be_resumed_twice(self):
        self.record("whole", "vcd", "--until", "60")
        self.record("first", "vcd", "--until", "30", "--checkpoint", "saved")
        for suffix in [".csv", "-trace.vcd.log"]:
            (self.folder / f"first{suffix}").rename(self.folder / f"moved{suffix}")
        for _ in range(2):
            self.record("moved", "vcd", *RESUME)
            self.assert_same_file("moved.csv", "whole.csv")
            self.assert_same_file("moved-trace.vcd", "whole-trace.vcd")

    def test_a_file_that_lost_rows_is_refused(self):
        self.record("first", "csv", "--until", "30", "--checkpoint", "saved")
        shortened = self.load("first.csv")[:-5]
        self.save("first.csv", shortened)
        self.refuse(2, ["run", *POST, *RESUME, "--output", "first.csv"],
                    "first.csv: ", "missing or changed")
        self.assertEqual(self.load("first.csv"), shortened)

    def test_the_log_of_a_vcd_trace_overwrites_no_other_file_of_the_run(self):
        words = ["parcels.yaml", "--input", self.save("t.vcd.log", EVENTS), "--until", "5"]
        self.refuse(2, ["run", *words, "--trace", "t.vcd", "--checkpoint", "saved"],
                    "'t.vcd.log' would overwrite the file of --input")

    def test_another_vcd_file_names_a_model_that_had_already_finished(self):
        words = ["devstone", "type=LI", "width=2", "depth=2", "events=40", "period=1",
                 "ext_work=20ms", "--partition", self.save("ranks.csv", "model,rank\n*,1\nseeder,0")]
        summary = self.interrupt(*words, "--trace", "first.vcd", ranks=2, reached=10)
        self.assertEqual(summary["rank_transitions"][0], 40)
        self.summary(*words[:-2], "--resume", "saved", "--trace", "rest.vcd")
        self.assertIn("$scope module seeder $end", self.load("rest.vcd"))


class Format1(Case):
    """Three ranks saved it at different times, with messages in flight. Never save it anew."""

    def test_it_resumes_to_the_digest_of_an_uninterrupted_run(self):
        shutil.copytree(HERE / "format-1", self.saved)
        self.refuse(2, ["run", *POST, "--resume", "saved", "--output", "rows.csv"],
                    "some ranks ahead of others")
        for ranks in [None, 2]:
            self.assert_resumes(*POST, "--until", self.time_beyond_checkpoint(), ranks=ranks)


if __name__ == "__main__":
    unittest.main()
