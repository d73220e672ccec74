"""Traces in each format, read back by readers that share no code with the writer."""

import json
import os
import re
import shutil
import unittest

from support import LAYOUTS, Case

AWKWARD = ['=SUM(A1)', 'a "b", c;\td', "two\nlines", "$end", "\\101", " é日😀 ", "\x01\x7f",
           os.fsdecode(b"\xff\xc3(")]
SHOWN = AWKWARD[:-2] + ["\\x01\\x7f", "\\xff\\xc3("]


def read_vcd(text):
    """The timescale, and each signal's (tick, value) changes by its dotted name."""
    words = iter(text.split())
    scopes, signals, by_code, timescale, now = [], {}, {}, None, None
    for word in words:
        if word in ("$dumpvars", "$end"):
            continue
        if word.startswith("$"):
            body = list(iter(words.__next__, "$end"))
            if word == "$scope":
                scopes.append(body[1])
            elif word == "$upscope":
                scopes.pop()
            elif word == "$timescale":
                timescale = "".join(body)
            elif word == "$var":
                name = ".".join([*scopes, body[3]])
                assert name not in signals and body[2] not in by_code
                signals[name] = []
                by_code[body[2]] = body[0], signals[name]
        elif word.startswith("#"):
            assert now is None or int(word[1:]) > now
            now = int(word[1:])
        elif word[0] in "01x":
            if word[0] != "x":
                by_code[word[1:]][1].append((now, word[0] == "1"))
        else:
            kind, changes = by_code[next(words)]
            if word[0] == "s":
                value = word[1:].encode().decode("unicode_escape").encode("latin-1").decode()
            elif word[0] == "r":
                value = float(word[1:])
            else:
                value = int(word[1:], 2)
                value -= 2**64 if kind == "integer" and value >= 2**63 else 0
            changes.append((now, value))
    assert not scopes
    return timescale, signals


class Trace(Case):
    def trace(self, name, *words, **options):
        self.succeed("run", *words, "--trace", name, **options)
        return self.load(name)

    def events(self, *words):
        return [json.loads(line) for line in self.trace("t.jsonl", *words).split("\n")[:-1]]

    def test_csv(self):
        self.save("in.csv", "1,in,b\n")
        trace = self.trace("t.CSV", "relays", "text=a", "--input", "in.csv", "--until", "2",
                           "--trace-filter", "source", "--trace-filter", "rows")
        state = '"{{busy: {}, balance: {}, share: {}, delay: 1, first text: {}}}"'.format
        self.assertEqual(trace.splitlines(), [
            "time,step,model,event,port,value,sender",
            "0,0,,format,,exadevs trace 1,",
            "0,0,source,send,out,a,",
            "0,0,source,internal,,{},",
            "0,0,rows[0].cells[0],receive,in,a,source",
            f"0,0,rows[0].cells[0],external,,{state('true', -1, -0.25, 'a')},",
            "1,0,rows[0].cells[0],send,out,a,",
            "1,0,rows[0].cells[0],receive,in,b,",
            f"1,0,rows[0].cells[0],confluent,,{state('true', -2, -0.5, 'b')},",
            "2,0,rows[0].cells[0],send,out,b,",
            f"2,0,rows[0].cells[0],internal,,{state('false', -2, -0.5, '')},",
        ])

    def test_json_lines(self):
        events = self.events("relays", "delay=1/3", "--input", self.save("in.csv", "0,in,a\n"))
        self.assertEqual(events[0], {"event": "format", "format": "exadevs trace", "version": 1})
        self.assertEqual(events[1], {
            "time": "0", "step": 0, "event": "external", "model": "rows[0].cells[0]", "outputs": [],
            "inputs": [{"port": "in", "value": "a", "sender": None}],
            "state": {"busy": True, "balance": -1, "share": -0.25, "delay": "1/3", "first text": "a"}})
        self.assertEqual([(event["time"], event["event"]) for event in events[2:]],
                         [("1/3", "internal"), ("1/3", "external"), ("2/3", "output"),
                          ("2/3", "internal")])
        self.assertEqual(events[4], {"time": "2/3", "step": 0, "event": "output", "port": "out",
                                     "value": "a", "sender": "last"})

    def test_json_values_keep_their_type(self):
        self.save("in.csv", "1,n,-3\n2,real,inf\n3,real,0.5\n4,flag,no\n5,span,1/3\n6,text,7\n")
        self.assertEqual([event["value"] for event in self.events("echo", "--input", "in.csv")[1:]],
                         [-3, "inf", 0.5, False, "1/3", "7"])

    def test_vcd(self):
        self.save("in.csv", "0.5,in,a\n0.5,in,a\n")
        text = self.trace("t.vcd", "relays", "delay=250ms", "--input", "in.csv")
        self.assertTrue(text.startswith("$version exadevs trace 1 $end\n"))
        timescale, signals = read_vcd(text)
        self.assertEqual(timescale, "10ms")
        self.assertEqual({name[9:]: changes for name, changes in signals.items()
                          if name.startswith("top.last.")}, {
            "inputs.in": [(75, "a"), (75, "a")], "inputs.in$count": [(75, 1), (75, 2)],
            "outputs.out": [(100, "a"), (100, "a")], "outputs.out$count": [(100, 1), (100, 2)],
            "transition": [(75, "external"), (100, "internal")],
            "transition$count": [(75, 1), (100, 2)],
            "state.busy": [(75, True), (100, False)], "state.balance": [(75, -2), (100, -2)],
            "state.share": [(75, -0.5), (100, -0.5)], "state.delay": [(75, "0.25"), (100, "0.25")],
            "state.first$20text": [(75, "a"), (100, "")]})
        self.assertEqual(signals["top.rows[0].cells[0].state.busy"], [(50, True), (75, False)])
        self.assertEqual(signals["outputs.out$count"], [(100, 1), (100, 2)])
        self.assertCountEqual(os.listdir(self.folder), ["in.csv", "t.vcd"])

    def test_the_numbers_of_a_model_file_stay_exact(self):
        self.save("thirds.yaml", """
            exadevs: 1
            main: Top
            types:
              Top: {components: {divider: {type: Divider}}}
              Divider:
                outputs: {out: number}
                variables: {x: 9}
                initial: busy
                states: {busy: {lasts: 1, internal: {send: {out: x / 3}, do: {x: x / 3}}}}
            """)
        signals = read_vcd(self.trace("t.vcd", "thirds.yaml", "--until", "3"))[1]
        self.assertEqual(signals["top.divider.state.x"], [(1, "3"), (2, "1"), (3, "1/3")])
        events = self.events("thirds.yaml", "--until", "3")[1:]
        self.assertEqual([event["outputs"][0]["value"] for event in events], [3, 1, "1/3"])

    def test_vcd_never_rounds(self):
        for times, timescale, ticks, tick in [
            (["0"], "1s", [0], None),
            (["200", "3000"], "1s", [200, 3000], None),
            (["1fs", "1h"], "1fs", [1, 3600 * 10**15], None),
            (["1/3", "0.5", "2"], "1s", [2, 3, 12], "1/6"),
            (["1e-18", "1"], "1s", [1, 10**18], "0.000000000000000001"),
            (["1e30", "3e30"], "1s", [1, 3], str(10**30)),
        ]:
            with self.subTest(times):
                self.save("in.csv", "".join(f"{time},n,1\n" for time in times))
                done = self.succeed("run", "echo", "--input", "in.csv", "--trace", "t.vcd")
                scale, signals = read_vcd(self.load("t.vcd"))
                self.assertEqual((scale, [at for at, _ in signals["outputs.n"]]), (timescale, ticks))
                for text in done.stderr, self.load("t.vcd"):
                    self.assertEqual(re.findall(r"as 1 s is (\S+) s", text), [tick] if tick else [])
        self.refuse(1, ["run", "echo", "--input", self.save("in.csv", "1fs,n,1\n3h,n,1\n"),
                        "--trace", "t.vcd"], "cannot hold the time 10800")

    @unittest.skipUnless(shutil.which("vcd2fst"), "needs GTKWave")
    def test_gtkwave_reads_the_same(self):
        for text in AWKWARD:
            with self.subTest(ascii(text)):
                ours = self.trace("t.vcd", "relays", "cells=2", "delay=1ms", f"text={text}",
                                  "last=$end 1é")
                self.assertEqual(self.execute(["vcd2fst", "t.vcd", "t.fst"]).returncode, 0)
                self.assertEqual(read_vcd(self.execute(["fst2vcd", "t.fst"]).stdout), read_vcd(ours))

    def test_text_stays_text(self):
        for text, shown in zip(AWKWARD, SHOWN):
            with self.subTest(shown):
                words = ["relays", f"text={text}", f"last={text}"]
                output = self.events(*words)[-2]
                self.assertEqual((output["value"], output["sender"]), (shown, shown))

                cell = "'" + shown if shown.startswith("=") else shown
                self.trace("t.csv", *words, "--output", "out.csv")
                self.assertIn(["2", "0", "", "output", "out", cell, cell], self.rows("t.csv"))
                self.assertEqual(self.rows("out.csv")[1], ["2", "out", cell])

                signals = read_vcd(self.trace("t.vcd", *words))[1]
                self.assertEqual(signals["outputs.out"], [(2, shown)])
                for name in signals:
                    self.assertRegex(name, r"(?a)^([A-Za-z_][\w$\[\]]*\.?)+$")

    def test_every_layout_writes_the_same_bytes(self):
        self.save("in.csv", "".join(f"{tick}/7,in,m{tick}\n" for tick in range(0, 400, 3)))
        words = ["relays", "rows=3", "cells=4", "delay=3/7", "text=a", "--input", "in.csv"]
        transitions = self.summary(*words)["transitions"]
        self.assertEqual(sum("state" in event for event in self.events(*words)), transitions)
        for name in "t.csv", "t.jsonl", "t.vcd":
            alone = self.trace(name, *words)
            for ranks, partition in LAYOUTS[1:]:
                with self.subTest(name, ranks=ranks, partition=partition):
                    spread = self.trace(name, *words, "--partition", partition, ranks=ranks)
                    self.assertTrue(spread == alone)

    def test_a_filter_keeps_just_its_models(self):
        words = ["relays", "rows=3", "cells=12", "text=a"]
        everything = self.events(*words)[1:]
        for filters, pattern in {
            "last": r"last",
            "rows[1]": r"rows\[1\].*",
            "rows.cells[1]": r".*cells\[1\]",
            "rows[1:].cells[:2]": r"rows\[[12]\]\.cells\[[01]\]",
            "rows[*].c*[10:99]": r".*cells\[1[01]\]",
            "**.cells[3]": r".*cells\[3\]",
            "s??rce rows[0:2] rows[0].cells[4] rows[1]": r"source|rows\[[01]\].*",
            "*": r".*",
        }.items():
            with self.subTest(filters):
                options = [f"--trace-filter={path}" for path in filters.split()]
                self.assertEqual(self.events(*words, *options)[1:], [
                    event for event in everything
                    if re.fullmatch(pattern, event.get("model") or event["sender"])])

    def test_a_filter_that_matches_nothing(self):
        for path, advice in {
            "lats": "Did you mean 'last'?", "rows[0].cels": "Did you mean 'cells'?",
            "cells": "Did you mean '**.cells'?", "rows[1]": "count from 0", "rows[0:0]": "its end",
            "x*": "Choose from: last, rows, source", "last[0]": "not an array",
            "last.state": "atomic", "rows[a]": "[0:8]", "rows[0": "must end", "rows.": "missing",
        }.items():
            with self.subTest(path):
                self.refuse(2, ["run", "relays", "--trace", "t.csv", "--trace-filter", "source",
                                "--trace-filter", path], f"'{path}' matches nothing", advice)
        self.assertEqual(os.listdir(self.folder), [])


unittest.main()
