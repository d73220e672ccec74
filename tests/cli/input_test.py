"""Input events, seen through a model that sends each straight out again."""

import csv
import io
import random
import unittest

from support import LAYOUTS, Case

HEADER = "time,port,value\n"
CLEAN = HEADER + "0.5,n,-7\n2.25,real,1.5\n90,text,café\n90,tür,3\n"


class Input(Case):
    def echo(self, contents, *options):
        self.succeed("run", "echo", "--input", self.save("in.csv", contents), "--output", "out.csv",
                     *options)
        return self.load("out.csv")

    def reject(self, contents, *phrases, **options):
        return self.refuse(2, ["run", "echo", "--input", self.save("in.csv", contents)], *phrases,
                           **options)

    def test_files_as_people_save_them(self):
        for name, contents in {
            "clean": CLEAN,
            "mark": CLEAN.encode("utf-8-sig"),
            "utf-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
            "cp1252": CLEAN.encode("cp1252"),
            "cr": CLEAN.replace("\n", "\r"),
            "semicolons": CLEAN.replace(",", ";").replace(".", ","),
            "tabs": CLEAN.replace(",", "\t"),
            "spaces": CLEAN.replace(",", "   "),
            "no header": CLEAN[len(HEADER):],
            "title": "Monday's events\n\n" + CLEAN.replace("\n", "\n,,\n"),
            "version": "# exadevs events 1\n" + CLEAN,
            "order and case": "Value,Note,PORT,Time\n3,,TÜR,90\ncafé,,Text,90\n-7,x,N,.5\n1.5,,real,9/4",
            "units": "500ms;n;-7\n00:00:02,25;real;1,5\n1,5 min;text;café\n00:01:30;tür;3,0\n",
        }.items():
            with self.subTest(name):
                self.assertEqual(self.echo(contents), CLEAN)

    def test_a_short_file_in_a_code_page_needs_its_name(self):
        events = HEADER + "1,text,привет\n"
        self.reject(events.encode("cp1251"), "in.csv:2:", "--encoding")
        self.assertEqual(self.echo(events.encode("cp1251"), "--encoding", "cp1251"), events)
        self.refuse(2, ["run", "echo", "--input", "in.csv", "--encoding", "klingon"], "klingon")
        self.refuse(2, ["run", "echo", "--input", self.save("in.csv", events), "--encoding", "cp1251"],
                    "in.csv:2:", "UTF-8")

    def test_unsorted_times_sort_stably(self):
        draw = random.Random(1)
        events = [(draw.randrange(10), number) for number in range(300)]
        text = lambda rows: HEADER + "".join(f"{time},n,{number}\n" for time, number in rows)
        self.assertEqual(self.echo(text(events)), text(sorted(events)))

    def test_values_of_each_type(self):
        for port, cell, value in [
            ("n", "-9223372036854775808", "-9223372036854775808"), ("n", "+1e3", "1000"),
            ("byte", "255", "255"), ("real", "1/4", "0.25"), ("real", "+2E-3", "0.002"),
            ("single", "0.1", "0.1"), ("flag", "TRUE", "true"), ("flag", "0", "false"),
            ("span", "1/3 h", "1200"), ("text", "", ""), ("text", "1,234", "1,234"),
            ("text", "[1,3]", "[1,3]"), ("signal", "", "{}"), ("point", "3 -4", "{3, -4}"),
            ("permille", "2,5%", "25"), ("twin", "1", "1"), ("TWIN", "1", "1"),
        ]:
            with self.subTest(port, cell=cell):
                self.echo(f"1;{port};{cell}\n")
                self.assertEqual(self.rows("out.csv")[1:], [["1", port, value]])

    def test_a_bad_row_is_named_with_its_cause(self):
        for row, cause in {
            "1;n;2.5": "whole number", "1;n;9223372036854775808": "whole number",
            "1;n;5s": "whole number", "1;n;0x10": "whole number", "1;n;": "an empty value",
            "1;byte;256": "from 0 to 255", "1;byte;-1": "from 0 to 255",
            "1;real;1.5x": "expected a number", "1;real;1e999": "range", "1;single;1e39": "range",
            "1;flag;2": "true or false", "1;signal;0": "no value", "1;point;3": "one Point",
            "1;point;3 4 5": "one Point", "1;opaque;1": "operator>>",
            "1;permille;5": "expected a percentage", "1;n;1,234": "ambiguous",
            "1,234;n;1": "ambiguous", "1 000;n;1": "thousands", "-1;n;1": "not negative",
            "inf;n;1": "finite", "01:30;n;1": "hours:minutes:seconds", "5m;n;1": "not a unit",
            "2024-01-05;n;1": "not a time", "1;txet;a": "Did you mean 'text'?",
            "1;Twin;1": "'twin' or 'TWIN'", "1;;1": "'port'", "1;n;1;2": "4 cells",
            "[1,3];n;1": "exact values", "(1,3];n;1": "exact values", "2±1;n;1": "exact values",
            "1;n;[1,3]": "exact values", "1;n;2+-1": "exact values",
            "1.500;n;1": "ambiguous", "1;tu\u0308r;1": "combining accent",
            "# exadevs events 2": "format 2",
        }.items():
            with self.subTest(row):
                message = self.reject(f"time;port;value\n0;n;0\n{row}\n", "in.csv:3: ", cause)
                self.assertEqual(message.count("in.csv"), 1)

    def test_an_interval_in_the_first_row_is_no_title(self):
        self.reject('"[1,3]",n,1\n', "in.csv:1:", "exact values")

    def test_an_output_file_reads_back(self):
        texts = ["=1+1", "'=1+1", "''@x", "'quoted'", "-3", "'-3", 'a "b", c', "two\nlines", " pad ",
                 "#1", "", "a;b\tc", "日本語"]
        file = io.StringIO()
        writer = csv.writer(file, quoting=csv.QUOTE_ALL)
        guarded = ["'" + text if text.lstrip("'")[:1] in ("=", "@") else text for text in texts]
        writer.writerows([["1/3", "text", text] for text in guarded])
        writer.writerows([[2, "real", "-inf"], [2, "real", "-1e-300"], [2, "flag", 1], [2, "signal"]])
        first = self.echo(file.getvalue())
        self.assertEqual([row[2] for row in self.rows("out.csv")[1:len(texts) + 1]], guarded)
        self.assertEqual(self.echo(first), first)

    def test_every_layout_gets_the_same_events_from_a_pipe(self):
        for ranks, partition in LAYOUTS:
            with self.subTest(ranks=ranks, partition=partition):
                self.succeed("run", "relays", "rows=2", "cells=3", "--input", "-", "--output", "out.csv",
                             "--partition", partition, ranks=ranks, stdin="10,in,b\n1/3,in,a\n")
                self.assertEqual(self.load("out.csv"), HEADER + 2 * "13/3,out,a\n" + 2 * "14,out,b\n")

    def test_every_rank_stops_at_a_bad_file(self):
        for contents in (b"\x00\x01\x02\x03", HEADER + '1,n,"2', HEADER + "1,n,x"):
            self.assertEqual(self.reject(contents, ranks=3), self.reject(contents))

    def test_a_model_without_inputs(self):
        self.refuse(2, ["run", "faulty", "--input", self.save("in.csv", "1,in,1")], "It has none")


unittest.main()
