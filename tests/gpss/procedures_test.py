"""GPSS World's PLUS: procedures whose values are worked out in the test."""

import math
import unittest

from programs import ProgramCase, entries

ONCE = "|TERMINATE 1|START 1"


class Procedures(ProgramCase):
    def test_statements_and_recursion(self):
        saved = self.saved(f"""GRID MATRIX ,2,3|TOTAL EQU 100|K EQU 7
            |PROCEDURE Factorial(K) BEGIN
            |  IF (K <= 1) THEN RETURN 1;
            |  ELSE RETURN Factorial(K - 1) # K;  /* K is back; END
            |  of the comment */
            |END;
            |PROCEDURE Euclid(A, B) BEGIN TEMPORARY Rest;
            |  WHILE (B 'NE' 0) DO BEGIN Rest = A @ B; A = B; B = Rest; END;
            |  RETURN(A);
            |END;
            |procedure Fill() begin temporary I;
            |  Again: I = I + 1; Grid[2,I] = I #
            |     P$Size; Total = Total + Grid[2,I];
            |  if (I >= 3) then ; else goto Again;
            |end;
            |PROCEDURE Select(X) RETURN Catenate("do; end ", X);
            |GENERATE 1|ASSIGN Size,10|PLUS (Fill())|PLUS Fill()
            |SAVEVALUE 1,(Factorial(10))|SAVEVALUE 2,(Euclid(1071,Euclid(924,462)))|SAVEVALUE 3,TOTAL
            |SAVEVALUE 4,MX$GRID(2,3)|SAVEVALUE 5,(Select(K)){ONCE}""")
        self.assertEqual(list(saved.values()), [math.factorial(10), math.gcd(1071, 462), 220, 30, "do; end 7"])

    def test_those_that_wait_for_a_procedure_see_all_that_it_reads(self):
        text = """PROCEDURE Ready(Gate) BEGIN IF (X$Open < Gate) THEN RETURN 0; RETURN X$Open >= P1; END;
            |GENERATE ,,,2|ASSIGN 1,(4-N1)|TEST E (Ready(1)),1|SAVEVALUE P1,AC1|TERMINATE
            |GENERATE ,,,1|TEST E (Ready(4)),1|SAVEVALUE 4,AC1|TERMINATE
            |GENERATE 10|SAVEVALUE Open+,1|TERMINATE 1|START 5"""
        report = self.report(text)
        self.assertEqual(report["savevalues"], {"2": 20, "3": 30, "4": 40, "OPEN": 5})
        self.assertEqual(self.report(text, "--translate", "blocks"), report)

    def test_an_experiment_that_is_not_conducted_leaves_the_model(self):
        text = """GENERATE 2|TERMINATE 1|EXPERIMENT Best() BEGIN Once(); END;
            |PROCEDURE Once() BEGIN DoCommand("START 9"); END;|START 3"""
        self.assertEqual(entries(self.report(text)), [3, 3])
        self.assertIn("test.gps:3:2: warning: nothing conducts", self.succeed("run", self.write(text)).stderr)
        self.fails(2, text + "|CONDUCT Best()", "test.gps:6:2", "not supported")

    def test_mistakes_have_their_place(self):
        for body, place, advice in (
                ("RETURN Nobody+1;", "2:9", "NOBODY has no value"), ("IF (1) RETURN 1;", "2:9", "not expected"),
                ("WHILE (1);", "2:2", "has no DO"), ("GOTO Far;", "2:7", "is labelled 'Far'"),
                ("ELSE X = 1;", "2:2", "not ELSE"), ("TEMPORARY MATRIX M[2];", "2:12", "not supported"),
                ('DoCommand("RESET");', "2:2", "not supported"), ("RETURN Work(1,2);", "2:9", "takes 1"),
                ("BEGIN", "1:2", "has no END"), ("3 = 4;", "2:2", "cannot be given"),
                ("BEGIN " * 300 + "END; " * 300, "2:", "too deeply")):
            self.fails(2, f"PROCEDURE Work(X) BEGIN|{body}|END;|GENERATE 1|PLUS Work(0){ONCE}",
                       f"test.gps:{place}", advice)
        for body, cause in (("RETURN 1/X;", "division by zero"), ("RETURN Work(X);", "defined by itself")):
            self.fails(1, f"PROCEDURE Work(X) BEGIN|{body}|END;|GENERATE 4|PLUS Work(0){ONCE}",
                       "block 2 (PLUS), transaction 1, line 2 in procedure WORK, clock 4", cause)


if __name__ == "__main__":
    unittest.main()
