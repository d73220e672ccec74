"""Programs as people type and save them, and the mistakes that they make."""

import json
import unittest

from programs import ProgramCase, lines

CLEAN = lines("""F FUNCTION RN1,C3|0,0/0.5,1/1,4|GENERATE 5,2|QUEUE LINE|SEIZE LINE|DEPART LINE|ADVANCE 3,FN$F
    |RELEASE LINE|TRANSFER 0.5,,OUT|TERMINATE 1|OUT TERMINATE 1|START 20""")
RUSSIAN = "обслуживание заявки в приборе и освобождение канала"
CONTAINER = bytes.fromhex("D3070000AF0B0000") + bytes(500) + b"STEP 1\0{\0"


def rich(text, code_page=1251):
    body = "".join({"\n": "\\par\r\n", "\t": "\\tab "}.get(chr(byte), chr(byte)) if byte < 128 else f"\\'{byte:02x}"
                   for byte in text.encode("cp1251"))
    fonts = r"{\fonttbl{\f0\fnil\fcharset0 Courier;}{\f1\fnil\fcharset204{\*\fname Courier;}Courier CYR;}}"
    return rf"{{\rtf1\ansi\ansicpg{code_page}\deff0{fonts}{{\colortbl ;\red0;}}\uc1\pard\tx1200\f1\fs20 {body}}}".encode()


class Forms(ProgramCase):
    def figures(self, contents, *words):
        report = self.summary(self.save("form.gps", contents), *words)["results"]
        return report["clock"], report["block_executions"], report["queues"], report["facilities"]

    def test_every_form_gives_the_same_report(self):
        commented = CLEAN.replace("SEIZE LINE", f"SEIZE LINE ; {RUSSIAN}")
        numbered = "".join(line if "/" in line else f"{10 * i} {line}" for i, line in enumerate(CLEAN.splitlines(True), 1))
        forms = {
            "tabs": CLEAN.replace(" ", "\t"),
            "column 1": CLEAN.replace("\n ", "\n"),
            "line numbers": numbered,
            "lower case": CLEAN.lower(),
            "no zero": CLEAN.replace("0.5", ".5"),
            "blank after a comma": CLEAN.replace(",", ", "),
            "blanks for commas": CLEAN.replace("5,2", "5 2"),
            "comments": "* one\n; two\n" + CLEAN.replace("LINE\n", "LINE  it's free, now\n").replace("1\n", "1 * out\n"),
            "points over lines": CLEAN.replace("/0.5,1/", "/\n; more\n0.5,1\n"),
            "definition last": CLEAN[CLEAN.index(" GEN"):] + CLEAN[:CLEAN.index(" GEN")],
            "keyword as label": CLEAN.replace("OUT", "END"),
            "no-break spaces": CLEAN.replace(" ", "\u00a0"),
            "DOS": CLEAN.replace("\n", "\r\n").rstrip().encode() + b"\x1a\xff junk",
            "stray control": CLEAN.replace("SEIZE LINE", "SEIZE LINE ; a\x1fb"),
            "Cyrillic C": CLEAN.replace("ADVANCE", "ADVANСE").replace("C3", "С3").encode("cp1251"),
            "UTF-8 with a mark": commented.encode("utf-8-sig"),
            "UTF-16": commented.encode("utf-16"),
            "cp1251": commented.encode("cp1251"),
            "cp1252": (CLEAN + "; café").encode("cp1252"),
            "cp1250": (CLEAN + "; obsługa zgłoszeń").encode("cp1250"),
            "container": CONTAINER + rich(commented.replace(" ", "\t")) + b"\r\n\0",
            "rich text": rich(commented),
        }
        expected = self.figures(CLEAN)
        for name, contents in forms.items():
            self.assertEqual(self.figures(contents), expected, name)

    def test_a_containers_names_are_in_their_fonts_code_page(self):
        text = lines("GENERATE 1|SEIZE Ж|RELEASE Ж|TERMINATE 1|START 1")
        for contents in (rich(text, 1252), rich(text).replace(b"\\'c6", b"\\u1046?")):
            self.assertEqual(list(self.figures(CONTAINER + contents)[3]), ["Ж"])

    def test_cyrillic_names_in_east_asian_code_pages(self):
        for comment in ("", RUSSIAN):
            text = lines(f"GENERATE 1|SEIZE Цех ; {comment}|RELEASE Цех|TERMINATE 1|START 1")
            for page in ("gbk", "cp949", "shift_jis", "cp1251"):
                self.assertEqual(list(self.figures(text.encode(page))[3]), ["Цех"], page)

    def test_other_spellings_of_conditions(self):
        report = self.report("""GENERATE 1|LOGICS A|LOGIC_S B|ON LOGICI C|LOGIC C B|GATE LC B|GATE_LS A|TEST_E LS$C,1
            |TEST_G (NOT 0),0|TEST_E SEIZE TEST_L|TERMINATE 1|START 1""", dialect="h")
        self.assertEqual(report["logic_switches"], {"A": 1, "B": 0, "C": 1})
        self.assertEqual((report["blocks"]["10"]["label"], list(report["facilities"])), ("TEST_E", ["TEST_L"]))

    def test_what_is_no_program(self):
        for contents, cause in ((CONTAINER, "holds no text"), (CONTAINER + rich(CLEAN)[:-9], "ends too early"),
                                (CONTAINER + rich("GPSS World Simulation Report - a.1.1"), "is a report"),
                                (b"\0\1\2\3" * 9 + b"\xff", "binary"), ("; nothing\n", "no GPSS statement")):
            self.refuse(2, ["run", self.save("bad.gps", contents)], cause)

    def test_a_comment_in_the_place_of_operands(self):
        report = self.report("GENERATE 1|MARK" + " " * 30 + "start here|SPLIT 1,GO|TERMINATE  Gone now|GO TERMINATE 1|START 2",
                             dialect="h")
        self.assertEqual(report["clock"], "2")

    def test_gpss_h_reads_a_keyword_by_its_first_letters(self):
        text = "     SIMU|  GENE 5|  SEIZ TERMINAL|  ADVANSE 2|  RELEASE TERMINAL|OUT TERM 1|  START 3"
        path = self.save("short.gps", "".join(f"{line}\n" for line in text.replace("|  ", "|     ").split("|")))
        self.assertEqual(self.summary(path, "--dialect", "h")["results"]["clock"], "17")
        self.assertIn("'ADVANSE' is read as ADVANCE", self.succeed("run", path, "--dialect", "h").stderr)
        self.assertIn("Did you mean 'GENERATE'", self.launch("run", path, "--dialect", "world").stderr)

    def test_points_and_constants_by_name(self):
        self.assertEqual(self.saved("LOW EQU 1|HIGH EQU 2|F FUNCTION AC1,D2|LOW,5|HIGH,7|GENERATE 2"
                                    "|SAVEVALUE 1,FN$F|TERMINATE 1|START 1"), {"1": 7})
        report = self.report("F FUNCTION AC1,S2,Q|1,NEAR/2,FAR|GENERATE 1|QUEUE FN$F,K4|SEIZE K1|RELEASE K1"
                             "|TERMINATE 1|START 3", dialect="h")
        self.assertEqual({name: queue["entries"] for name, queue in report["queues"].items()}, {"NEAR": 4, "FAR": 8})
        self.assertEqual(list(report["facilities"]), ["K1"])

    def test_the_dialect_and_its_reason(self):
        for text, dialect, reason in (
                (CLEAN, "world", "nothing"), (" SIMULATE\n" + CLEAN, "h", "line 1 has SIMULATE"),
                (" INTEGER &I\n" + CLEAN, "h", "INTEGER"), (CLEAN.replace("FN$F", "FN(F)"), "h", "line 7 has FN(...)"),
                (" SIMULATE\n" + CLEAN.replace("5,2", "(UNIFORM(1,3,7))"), "world", "UNIFORM"),
                (CLEAN.replace("5,2", "5,2,,,,2PH"), "h", "2PH"),
                (" JOB\n SIMULATE\n" + CLEAN, "v", "JOB"), (CONTAINER + rich(" SIMULATE\n" + CLEAN), "world", "saved")):
            printed = self.succeed("run", self.save("a.GPS", text)).stdout
            self.assertRegex(printed, f"dialect +{dialect}, as ")
            self.assertIn(reason, printed)
        self.assertEqual(self.summary(self.save("any.txt", CLEAN), "--dialect", "V")["results"]["dialect"], "v")
        self.refuse(2, ["run", "any.txt"], "--dialect")
        self.refuse(2, ["run", "a.GPS", "--dialect", "wrld"], "Did you mean 'world'")


class Mistakes(ProgramCase):
    def test_each_has_its_place_and_its_advice(self):
        for statement, place, advice in (
                ("ADVANSE 5", "2:2", "Did you mean 'ADVANCE'"), ("L SEIZ F", "2:4", "Did you mean 'SEIZE'"),
                ("TRANSFER ,DONW", "2:12", "Did you mean 'DONE'"), ("TRANSFER DONE", "2:11", "TRANSFER ,DONE"),
                ("ADVANCE (EXPONENTAL(1,0,2))", "2:11", "Did you mean 'EXPONENTIAL'"), ("ADVANCE (1+)", "2:13", "value is expected"),
                ("ADVANCE (NORMAL(1,2))", "2:11", "takes 3"), ("ADVANCE SOON", "2:10", "SOON has no value"),
                ("ADVANCE FN$F", "2:10", "no function is called F"), ("ENTER S", "2:8", "no storage is called S"),
                ("SEIZE", "2:2", "needs an operand"), ("SEIZE A,B", "2:10", "at most 1"), ("TEST 1,2", "2:7", "such as E"),
                ("DONE ADVANCE", "3:2", "already on another block"), ("ADVANCE &X", "2:10", "not declared"),
                ("F FUNCTION RN1,C3|0,0/1,1", "2:17", "Did you mean 'C2'"), ("ENDDO", "2:2", "has no DO"),
                ("ADVANCE " + "(" * 500, "2:", "too deep"), ("M STARTMACRO|M MACRO|ENDMACRO|M MACRO", "3:", "includes itself"),
                ("MACRO 1", "2:2", "needs a name"), ("SEEK 3", "2:2", "not supported"), ("HELP X", "2:2", "not supported"),
                ("FUNAVAIL F,,,,CO", "2:16", "not supported")):
            self.fails(2, f"GENERATE 1|{statement}|DONE TERMINATE 1|START 1", f"test.gps:{place}", advice)

    def test_check_lists_them_all_and_runs_nothing(self):
        done = self.launch("check", self.write("GENERAT 1|SEIZE|TRACE|TERMINATE 1"), "--json")
        found = [(each["severity"], each["line"]) for each in json.loads(done.stdout)["findings"]]
        self.assertEqual((done.returncode, found), (2, [("error", 1), ("error", 2), ("warning", 3)]))
        self.succeed("check", self.write("F FILEDEF 'out'|PUTSTRING FILE=F,('x')"))
        self.assertFalse((self.folder / "out").exists())


if __name__ == "__main__":
    unittest.main()
