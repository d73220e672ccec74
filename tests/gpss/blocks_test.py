"""Each block in a program without chance, whose outcome is worked out in the test."""

import unittest

from programs import DIALECTS, ProgramCase, entries

TIMER = "|GENERATE 100|TERMINATE 1|START 1"
# Savevalue 1 gains a digit for each transaction that passes, which gives their order.
NOTE = "SAVEVALUE 1,(X1*10+P1)"


class Time(ProgramCase):
    def test_the_clock_is_exact(self):
        for interval, count, clock in (("0.1", 30, "3"), ("(1/3)", 4, "4/3"), ("V$THIRD", 3, "1"),
                                       ("1e-12", 3, "0.000000000003"), ("1e18", 100, "1" + "0" * 20)):
            report = self.report(f"INITIAL X1,3|THIRD VARIABLE 1/X1|GENERATE {interval}|TERMINATE 1|START {count}")
            self.assertEqual(report["clock"], clock)

    def test_generate_has_an_offset_a_limit_and_a_priority(self):
        for dialect in DIALECTS:
            saved = self.saved("GENERATE 10,,3,4,7|SAVEVALUE T+,AC1|SAVEVALUE R,PR|TERMINATE" + TIMER, dialect=dialect)
            self.assertEqual(saved, {"T": 3 + 13 + 23 + 33, "R": 7})

    def test_a_function_as_b_is_a_factor(self):
        for dialect, clock in (("h", "7.5"), ("world", "7.5"), ("v", "7")):
            text = "F FUNCTION RN1,D1|1,2.5|GENERATE 3,FN$F|TERMINATE 1|START 1"
            self.assertEqual(self.report(text, dialect=dialect)["clock"], clock)


class Facilities(ProgramCase):
    def test_the_dialects_differ_behind_generate_and_release(self):
        text = "GENERATE 1|SEIZE F|ADVANCE 10|RELEASE F|TERMINATE 1|START 1"
        self.assertEqual(entries(self.report(text, dialect="h")), [2, 1, 1, 1, 1])
        self.assertEqual(entries(self.report(text, dialect="world")), [10, 2, 1, 1, 1])

    def test_priority_goes_first_and_equals_keep_their_order(self):
        sources = "".join(f"|GENERATE ,,{i},1,{priority}|ASSIGN 1,{i}|TRANSFER ,GO"
                          for i, priority in enumerate((0, 0, 5, 0, 5), 1))
        for dialect in DIALECTS:
            saved = self.saved(f"{sources}|GO SEIZE F|{NOTE}|ADVANCE 10|RELEASE F|TERMINATE{TIMER}", dialect=dialect)
            self.assertEqual(saved["1"], 13524)

    def preempted(self, operands, dialect):
        return self.report(f"""GENERATE ,,1,1|SEIZE F|ADVANCE 10|RELEASE F|SAVEVALUE DONE,AC1|TERMINATE
            |ELSE_ SAVEVALUE LEFT,P2|SAVEVALUE AT,AC1|TERMINATE
            |GENERATE ,,4,1,1|PREEMPT F{operands}|ADVANCE 20|RETURN F|TERMINATE{TIMER}""", dialect=dialect)

    def test_preemption(self):
        for dialect in DIALECTS:
            report = self.preempted(",PR", dialect)
            self.assertEqual(report["savevalues"]["DONE"], 31)
            self.assertEqual((report["facilities"]["F"]["entries"], report["facilities"]["F"]["utilisation"]), (2, 0.3))
            self.assertEqual(self.preempted(",PR,ELSE_,2,RE", dialect)["savevalues"], {"DONE": 0, "LEFT": 7, "AT": 4})

    def test_those_that_wait_to_interrupt_go_before_the_interrupted_and_the_delayed(self):
        text = "".join(f"GENERATE ,,{i},1|ASSIGN 1,{i}|{verb} F|ADVANCE 10|{NOTE}|{back} F|TERMINATE|"
                       for i, (verb, back) in enumerate([("SEIZE", "RELEASE")] * 2 + [("PREEMPT", "RETURN")] * 2, 1))
        for dialect in DIALECTS:
            self.assertEqual(self.saved(text + TIMER, dialect=dialect)["1"], 3412)

    def test_unavailability(self):
        for operands, expected in (("", {"OWNER": 31, "OTHER": 31}), (",CO", {"OWNER": 11, "OTHER": 24}),
                                   (",RE,OUT", {"OTHER": 24, "SENT": 1}), (",RE,OUT,,,,RE,OUT", {"SENT": 2})):
            for dialect in ("h", "world"):
                saved = self.saved(f"""GENERATE ,,1,1|SEIZE F|ADVANCE 10|SAVEVALUE OWNER,AC1|RELEASE F|TERMINATE
                    |GENERATE ,,2,1|SEIZE F|SAVEVALUE OTHER,AC1|RELEASE F|TERMINATE|OUT SAVEVALUE SENT+,1|TERMINATE
                    |GENERATE ,,4,1|FUNAVAIL F{operands}|ADVANCE 20|FAVAIL F|TERMINATE{TIMER}""", dialect=dialect)
                self.assertEqual({name: value for name, value in saved.items() if value}, expected)

    def test_a_small_request_passes_a_large_one_and_an_unavailable_storage_takes_none(self):
        sources = "".join(f"|GENERATE ,,{i},1|ASSIGN 1,{size}|TRANSFER ,GO" for i, size in enumerate((2, 3, 1), 1))
        for dialect in DIALECTS:
            saved = self.saved(f"""S STORAGE 3|GENERATE ,,,1,1|SUNAVAIL S|ADVANCE 50|SAVAIL S|TERMINATE{sources}
                |GO ENTER S,P1|{NOTE}|SAVEVALUE 2,AC1|ADVANCE 10|LEAVE S,P1|TERMINATE{TIMER}""", dialect=dialect)
            self.assertEqual(saved, {"1": 213, "2": 61 if dialect == "v" else 60})


class Steering(ProgramCase):
    def test_transfer_modes(self):
        for transfer, taken in ((",B", 2), ("P,1,1", 3), ("FN,WAY", 3), ("SBR,B,2", 2), ("PICK,B,B", 2),
                                ("ALL,A,C,3", 2), ("BOTH,A,C", 3), ("SIM,B,C", 2), (",*+7", 3)):
            ends = "".join(f"|{label} SEIZE {i}|SAVEVALUE 1,{i}|TERMINATE" for i, label in enumerate("ABC", 1))
            saved = self.saved(f"""WAY FUNCTION X1,D1|9,C|GENERATE ,,,1|SEIZE 1|ADVANCE 500|TERMINATE
                |GENERATE ,,1,1|ASSIGN 1,(C-1)|TRANSFER {transfer}{ends}{TIMER}""")
            self.assertEqual(saved["1"], taken, transfer)

    def test_loop_index_mark_and_indirection(self):
        for dialect in DIALECTS:
            saved = self.saved(f"""GENERATE ,,5,1|ASSIGN 2,3|MARK 3|BACK ADVANCE P2|SAVEVALUE P2,MP3|LOOP 2,BACK
                |INDEX 2,3|SAVEVALUE 4,X*1|SAVEVALUE 5,M1|TERMINATE{TIMER}""", dialect=dialect)
            self.assertEqual(saved, {"3": 3, "2": 5, "1": 6, "4": 3, "5": 6})

    def test_select_and_count(self):
        for search, found in (("SELECT MIN 1,1,3,,Q", 3), ("SELECT MAX 1,1,3,,Q", 2), ("SELECT G 1,1,3,2,Q", 2),
                              ("SELECT NU 1,1,3", 2), ("SELECT E 1,1,3,7,Q,NONE", -1), ("COUNT GE 1,1,4,1,Q", 3),
                              ("COUNT LR 1,1,5", 4)):
            saved = self.saved(f"""GENERATE ,,,1|QUEUE 1,2|QUEUE 2,5|QUEUE 3|SEIZE 1|LOGIC S 4|{search}
                |SAVEVALUE 1,P1|TERMINATE 1|NONE SAVEVALUE 1,-1|TERMINATE 1|START 1""")
            self.assertEqual(saved["1"], found, search)

    def test_a_refusing_test_sees_every_kind_of_change(self):
        for condition, change in (("X$A", "SAVEVALUE A,1"), ("N$HERE_", "ADVANCE"), ("BV$B", "LOGIC S 1"),
                                  ("MX$M(1,2)", "MSAVEVALUE M,1,2,1"), ("Q$L", "QUEUE L"), ("GT$G", "JOIN G"),
                                  ("(AC1>=9)", "ADVANCE"), ("TC$T", "TABULATE T"), ("CH$C", "LINK C,FIFO")):
            saved = self.saved(f"""M MATRIX ,2,2|B BVARIABLE LS1&1|T TABLE M1,1,1,2
                |GENERATE ,,,2|TEST E {condition},1|SAVEVALUE AT+,AC1|TERMINATE
                |GENERATE ,,9,1|HERE_ {change}|ADVANCE 5|TERMINATE{TIMER}""")
            self.assertEqual(saved["AT"], 18, condition)

    def test_execute_does_another_blocks_work_and_waits_as_that_would(self):
        for dialect in DIALECTS:
            report = self.report("""GENERATE 1,,,2|EXECUTE TAKE|EXECUTE STAY|RELEASE F|EXECUTE JUMP
                |TAKE SEIZE F|STAY ADVANCE 10|JUMP TRANSFER ,OUT|OUT TERMINATE 1|START 2""", dialect=dialect)
            self.assertEqual((report["clock"], entries(report)), ("21", [2, 2, 2, 2, 2, 0, 0, 0, 2]))
        self.fails(1, "GENERATE 1|SELF EXECUTE SELF|TERMINATE 1|START 1", "cannot be executed")

    def test_ranges_of_entities(self):
        report = self.report("""M MATRIX MX,2,3|INITIAL MX$M(1-2,2-3),4|GENERATE 1|ASSIGN 1-3,5,PH|SAVEVALUE 2-3+,PH3
            |SAVEVALUE 9-2,1|MSAVEVALUE M+,2,1-2,1|FUNAVAIL 1-3|FAVAIL 2-3|TERMINATE 1|START 2""", dialect="h")
        self.assertEqual(report["savevalues"], {"2": 10, "3": 10, "7": 1})
        self.assertEqual([list(row.values()) for row in report["matrices"]["M"].values()], [[0, 4, 4], [2, 6, 4]])
        self.assertEqual([each["available"] for each in report["facilities"].values()], [0, 1, 1])

    def test_a_transaction_prints_and_resets(self):
        report = self.report(f"GENERATE 7|QUEUE A|DEPART A|TERMINATE|GENERATE ,,30,1|PRINT ,,Q|BRESET|TERMINATE{TIMER}",
                             dialect="h")
        self.assertEqual(report["earlier_reports"]["1"]["queues"]["A"]["entries"], 4)
        self.assertEqual((report["relative_clock"], report["queues"]["A"]["entries"]), ("70", 10))
        report = self.report("GENERATE 7|TERMINATE 1|START 1,NP|REPORT ,NOW|START 1,NP|START 1")
        self.assertEqual([each["clock"] for each in report["earlier_reports"].values()], ["7"])

    def test_a_tables_attributes_with_and_without_weights(self):
        saved = self.saved("""T TABLE AC1,0,1,W5|GENERATE 2|TABULATE T,AC1|TERMINATE 1|START 2
            |LET XL1=TB$T|LET XL2=TC$T|LET XL3=TBW$T|LET XL4=TCW$T|START 1""", dialect="h")
        for found, expected in zip(saved.values(), (3, 2, 20 / 6, 6), strict=True):
            self.assertAlmostEqual(found, expected)

    def test_displace(self):
        saved = self.saved(f"""GENERATE ,,,1|ADVANCE 50|TERMINATE|OUT SAVEVALUE LEFT,P1|TERMINATE
            |GENERATE ,,20,1|DISPLACE 1,OUT,1|TERMINATE{TIMER}""")
        self.assertEqual(saved["LEFT"], 30)


class Sets(ProgramCase):
    def test_user_chains(self):
        for order, removal, expected in (("FIFO", "", 2314), ("LIFO", "", 4132), ("P1", "", 1234), ("PR", "", 4321),
                                         ("FIFO", ",2,BACK", 41), ("FIFO", ",ALL,1,3", 3), ("FIFO", ",1,BV$BIG", 3)):
            report = self.report(f"""ORDER FUNCTION N$IN,L4|1,2/2,3/3,1/4,4|BIG BVARIABLE P1'G'2
                |IN GENERATE 1,,,4|ASSIGN 1,FN$ORDER|PRIORITY P1|LINK C,{order}|OUT {NOTE}|TERMINATE
                |GENERATE ,,10,1|UNLINK C,OUT{removal}|TERMINATE{TIMER}""".replace("|PRIORITY P1", "|PRIORITY P1" * (order == "PR")))
            self.assertEqual(report["savevalues"]["1"], expected, (order, removal))
        self.assertEqual(report["user_chains"]["C"]["average_time"], (99 + 8 + 97 + 96) / 4)

    def test_the_link_indicator_lets_one_through_at_a_time(self):
        report = self.report(f"""GENERATE 1,,,3|LINK C,FIFO,GO|GO ADVANCE 10|SAVEVALUE 1+,AC1|UNLINK C,GO,1|TERMINATE{TIMER}""")
        self.assertEqual((report["savevalues"]["1"], report["user_chains"]["C"]["entries"]), (11 + 21 + 31, 2))

    def test_split_assemble_gather_and_match(self):
        for dialect in DIALECTS:
            for meeting, passed in (("ASSEMBLE 3", 1), ("GATHER 3", 3)):
                saved = self.saved(f"""GENERATE 1,,,2|SPLIT 2,ON_,1|ON_ ADVANCE (P1*10)|{meeting}
                    |SAVEVALUE N+,1|SAVEVALUE T+,AC1|TERMINATE{TIMER}""", dialect=dialect)
                self.assertEqual(saved, {"N": 2 * passed, "T": (31 + 32) * passed})
            saved = self.saved(f"""GENERATE 1,,,2|SPLIT 1,COPY|ADVANCE 5|A MATCH B|SAVEVALUE T+,AC1|TERMINATE
                |COPY GATE M A|ADVANCE 20|B MATCH A|TERMINATE{TIMER}""", dialect=dialect)
            self.assertEqual(saved["T"], 26 + 27)

    def test_groups(self):
        for blocks, found in (("SCAN MAX G,1,,1,2", 3), ("SCAN G G,1,1,1,2", 2), ("SCAN G,1,7,1,2,NO", -1),
                              ("ALTER GE G,ALL,1,9,1,2|SCAN G,1,9,1,2", 9), ("REMOVE G,2|ASSIGN 2,GT$G", 1),
                              ("REMOVE G,ALL,,1,2|ASSIGN 2,GT$G", 2), ("EXAMINE G,,NO", -1),
                              ("JOIN G|EXAMINE G,,NO|REMOVE G|ASSIGN 2,GT$G", 3),
                              ("JOIN H,5|EXAMINE H,5,NO|REMOVE H,,5|EXAMINE H,5,NO", -1)):
            saved = self.saved(f"""IN GENERATE 1,,,3|ASSIGN 1,N$IN|JOIN G|ADVANCE 50|TERMINATE|GENERATE 10|{blocks}
                |SAVEVALUE 1,P2|TERMINATE 1|NO SAVEVALUE 1,-1|TERMINATE 1|START 1""")
            self.assertEqual(saved["1"], found, blocks)


class Data(ProgramCase):
    def test_job_lots_give_gordons_weighted_and_unweighted_table(self):
        table = self.report("""TIME FUNCTION N$IN,L5|1,250/2,320/3,30/4,150/5,220|SIZE FUNCTION N$IN,L5|1,5/2,8/3,2/4,4/5,6
            |IN GENERATE 1,,,5,,5PH|ASSIGN 5,FN$SIZE,PH|MARK|ADVANCE FN$TIME|TABULATE T,PH5|TERMINATE 1
            |T TABLE M1,100,100,A6|START 5""", dialect="v")["tables"]["T"]
        for figures, expected in ((table["unweighted"], (5, 194.0, 110.1, [1, 1, 2, 1, 0, 0])),
                                  (table, (25, 231.6, 84.9, [2, 4, 11, 8, 0, 0]))):
            self.assertEqual((figures["entries"], round(figures["mean"], 1), round(figures["deviation"], 1),
                              [each["count"] for each in figures["classes"].values()]), expected)

    def test_table_modes_and_exact_class_limits(self):
        tables = self.report("""A TABLE IA,0,1,3|B TABLE RT,0,1,3,1|C TABLE N$IN-,0,1,3|D QTABLE L,0,0.1,5
            |IN GENERATE 0.25|TABULATE A|TABULATE B|TABULATE C|QUEUE L|ADVANCE 0.2|DEPART L|TERMINATE 1|START 41""")["tables"]
        self.assertEqual([tables[name]["mean"] for name in "AC"], [0.25, 1])
        self.assertAlmostEqual(tables["B"]["mean"], 3.9)
        self.assertEqual(tables["D"]["classes"]["3"], {"upper_limit": 0.2, "count": 41})

    def test_attributes_of_entities(self):
        expected = {"FR$F": 400, "FT$F": 4, "FC$F": 1, "F$F": 0, "S$S": 2, "R$S": 3, "SA$S": 2, "SR$S": 400,
                    "SM$S": 2, "ST$S": 10, "SF$S": 0, "QA$L": 0.4, "QT$L": 2, "QX$L": 4, "QZ$L": 1, "QC$L": 2,
                    "QM$L": 1, "TG1": 1, "XN1": 1, "W$IN": 0, "N$IN": 1}
        saves = "".join(f"|SAVEVALUE {i},{name}" for i, name in enumerate(expected, 1))
        saved = self.saved(f"""S STORAGE 5|IN GENERATE ,,,1|ENTER S,2|QUEUE L|DEPART L|QUEUE L|SEIZE F|ADVANCE 4
            |RELEASE F|DEPART L|ADVANCE 6{saves}|TERMINATE 1|START 1""")
        self.assertEqual(dict(zip(expected, saved.values())), expected)

    def test_arithmetic(self):
        for dialect, statement, value in (
                ("world", "VARIABLE 7/2 + 2#3^2", 21.5), ("world", "VARIABLE 7\\2+7@4-ABS(-1)", 5),
                ("world", "BVARIABLE (1<2)'AND'(3'LE'2)", 0), ("world", "VARIABLE SQR(16)+INT(2.9)", 6),
                ("h", "VARIABLE 7/2*2", 6), ("h", "VARIABLE 7./2*2", 7), ("h", "FVARIABLE 7/2", 3.5),
                ("h", "BVARIABLE 1'G'2+3'G'2", 1), ("v", "VARIABLE K7/K2*2", 6), ("v", "FVARIABLE 7/2*3", 10)):
            read = "BV$A" if statement[0] == "B" else "V$A"
            saved = self.saved(f"A {statement}|GENERATE 1|SAVEVALUE 1,{read},XL|TERMINATE 1|START 1", dialect=dialect)
            self.assertEqual(saved["1"], value, statement)

    def test_widths_are_apart_and_only_l_keeps_fractions(self):
        saved = self.saved("""GENERATE 1,,,,,1PH,1PL|ASSIGN 1,2.5,PH|ASSIGN 1,3.5,PL|SAVEVALUE A,PH1+PL1,XL
            |SAVEVALUE B,PL1|BLET PF(N)=8|SAVEVALUE C,P$N,H|TERMINATE 1|START 1""", dialect="h")
        self.assertEqual(saved, {"A": 5.5, "B": 3, "C": 8})

    def test_functions(self):
        for kind, values in (("C", [10, 15, 20, 20]), ("D", [10, 20, 20, 20]), ("E", [10, 20, 20, 20])):
            last = "X$TOP" if kind == "E" else 20
            saved = self.saved(f"""INITIAL X$TOP,20|F FUNCTION C1,{kind}2|1,10/3,{last}
                |GENERATE 1|SAVEVALUE C1,FN$F|TERMINATE 1|START 4""")
            self.assertEqual([saved[key] for key in "1234"], values)


class Faults(ProgramCase):
    def test_an_error_names_the_line_the_block_the_transaction_and_the_clock(self):
        self.fails(1, "GENERATE 2.5|DEPART LINE|TERMINATE 1|START 1",
                   "test.gps:2:2: block 2 (DEPART), transaction 1, clock 2.5: queue LINE holds 0")

    def test_causes(self):
        for blocks, cause in (("RELEASE F", "F is not held"), ("LEAVE S", "cannot leave"), ("ENTER S,3", "holds 2, not 3"),
                              ("ADVANCE (P1-1)", "-1 is negative"), ("ADVANCE (1/P1)", "division by zero"),
                              ("SEIZE P1", "no facility 0"), ("TRANSFER ,P1", "no block 0"), ("GENERATE 9", "cannot enter"),
                              ("ADVANCE V$SELF", "defined by itself"), ("MSAVEVALUE M,3,1,0", "no cell at (3,1)"),
                              ("GATE LS 1", "no transaction can move"), ("ADVANCE (NORMAL(1,0,-1))", "NORMAL")):
            self.fails(1, f"S STORAGE 2|M MATRIX ,2,2|SELF VARIABLE V$SELF|GENERATE ,,,1|{blocks}|TERMINATE 1|START 1", cause)
        self.fails(1, "TERMINATE 1|GENERATE 1|ADVANCE 1|START 1", "past the last block")


if __name__ == "__main__":
    unittest.main()
