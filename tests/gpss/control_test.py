"""Control statements, named constants, and the files that programs use."""

import os
import unittest

from programs import ProgramCase, entries

SHOP = "GENERATE 10|SAVEVALUE 1+,1|SEIZE F|ADVANCE 4|RELEASE F|TERMINATE 1"


class Runs(ProgramCase):
    def test_reset_keeps_the_state_and_clear_does_not(self):
        for between, clock, relative, saved in (("", "54", "54", 5), ("RESET", "54", "30", 5), ("CLEAR", "34", "34", 3),
                                                ("CLEAR OFF", "34", "34", 5), ("CLEAR X1", "34", "34", 5)):
            report = self.report(f"{SHOP}|START 2|{between}|START 3")
            self.assertEqual((report["clock"], report["relative_clock"], report["savevalues"]["1"]), (clock, relative, saved))
            self.assertEqual(report["facilities"]["F"]["entries"], 3 if between else 5)
            self.assertEqual((report["earlier_reports"]["1"]["clock"], report["block_executions"]), ("24", 30))

    def test_np_and_snaps(self):
        self.assertNotIn("earlier_reports", self.report(f"{SHOP}|START 2,NP|START 3"))
        snaps = self.report(f"{SHOP}|START 5,,2")["earlier_reports"]
        self.assertEqual([snap["clock"] for snap in snaps.values()], ["24", "44"])

    def test_a_program_without_start(self):
        self.fails(2, SHOP, "no START", "--start N or --until")
        self.fails(2, "GENERATE 1|TERMINATE|START 1", "no TERMINATE lowers")
        self.assertEqual(self.report(SHOP, "--start", "3")["clock"], "34")
        report = self.report(SHOP + "|END", "--until", "32")
        self.assertEqual((report["clock"], report["facilities"]["F"]["utilisation"]), ("32", 10 / 32))

    def test_a_warm_up_is_a_reset(self):
        for until, use in (("42", 12 / 30), ("13", 1)):
            report = self.report(SHOP, "--until", until, "--warm-up", "12")
            self.assertEqual(report["facilities"]["F"]["utilisation"], use)

    def test_definitions_and_blocks_change_between_runs(self):
        report = self.report("T VARIABLE 2|GENERATE V$T|TERMINATE 1|START 1|T VARIABLE 7|CLEAR|START 1")
        self.assertEqual((report["earlier_reports"]["1"]["clock"], report["clock"]), ("2", "7"))
        self.assertEqual(self.report("T EQU 2|GENERATE T|TERMINATE 1|START 1|T EQU T+1|CLEAR|START 1")["clock"], "3")
        report = self.report("KEY GENERATE 2|TERMINATE 1|START 1|KEY GENERATE 9|CLEAR|START 1", dialect="v")
        self.assertEqual((report["clock"], entries(report)), ("9", [1, 1]))

    def test_loops_conditions_and_pictures(self):
        report = self.report("""INTEGER &I,&A(4)|REAL &R|VCHAR*9 &WORD|DO &I=4,1,-1|IF &I=1|LET &A(&I)=10
            |ELSEIF (&I>2)AND(&I<4)|LET &A(&I)=30|ELSE|LET &A(&I)=&I|ENDIF|ENDDO|AGAIN LET &R=&R+1/4.
            |IF &R<1|GOTO AGAIN|ENDIF|LET &WORD='it''s'|PUTPIC LINES=2,((&A(&I),&I=1,4),_|&R/3,&WORD)
            |*** * ** *|r=**.** ******.|PUTSTRING ('end')""", dialect="h")
        self.assertEqual(report["output"], "  10 2 30 4\n r= 0.33 it's  .\nend\n")

    def test_macros(self):
        report = self.report("""USE STARTMACRO|SEIZE #A|ADVANCE #B|RELEASE #A|ENDMACRO
            |TWICE STARTMACRO|USE MACRO #A,1|USE MACRO #B,2|ENDMACRO
            |GENERATE 10|TWICE MACRO X,Y|TERMINATE 1|START 1""", dialect="h")
        self.assertEqual([each["average_time"] for each in report["facilities"].values()], [1, 2])


class Constants(ProgramCase):
    TEXT = "GAP EQU 2|TWICE EQU GAP#2|INITIAL X$STAY,5|S STORAGE 1|GENERATE TWICE|ENTER S|ADVANCE X$STAY|LEAVE S|TERMINATE 1|START 2"

    def test_they_are_listed_and_set(self):
        listed = self.succeed("list", self.write(self.TEXT)).stdout
        for constant in ("GAP=2", "STAY=5", "S=1"):
            self.assertIn(constant, listed)
        self.assertEqual(self.report(self.TEXT, "GAP=1/3", "STAY=7", "S=2")["clock"], "25/3")
        self.refuse(2, ["run", "test.gps", "GAPS=1"], "Did you mean 'GAP'")
        self.refuse(2, ["run", "test.gps", "GAP=soon"], "GAP=soon")

    def test_a_sweep_varies_them(self):
        self.write(self.TEXT + "|ADVANCE" * 50)
        self.succeed("sweep", "test.gps", "S=1,2", "--dialect", "world", "--out", "out")
        header, *rows = self.rows("out/results.csv")
        self.assertEqual([row[header.index("results.clock")] for row in rows], ["14", "13"])
        self.assertIn("results.storages.S.utilisation", header)


class Files(ProgramCase):
    def test_reading_and_writing(self):
        self.save("in.dat", "2 first line\r\n3.5, -1\r\n")
        self.report("""INTEGER &N|REAL &X,&Y|IN FILEDEF 'IN.DAT'|OUT FILEDEF 'out.txt'|GETLIST FILE=IN,&N
            |MORE GETLIST FILE=IN,END=GO,(&X,&Y)|GOTO MORE|GENERATE &X+&Y|BPUTPIC FILE=OUT,(AC1)|at *.*|TERMINATE 1
            |GO START &N""", dialect="h")
        self.assertEqual(self.load("out.txt"), " at 2.5\n at 5.0\n")

    def test_data_streams(self):
        self.save("in.txt", "4\n6\n")
        self.report("""GENERATE ,,,1|OPEN ("in.txt"),1|OPEN ("out.txt"),2|MORE READ 1,1,DONE|ADVANCE P1
            |WRITE (PolyCatenate("at ",AC1)),2|TRANSFER ,MORE|DONE CLOSE 1,2|TERMINATE 1|START 1""")
        self.assertEqual(self.load("out.txt"), "at 4\nat 10\n")

    def test_standard_input_also_under_mpirun(self):
        text = "INTEGER &N|GETLIST &N|GENERATE &N|TERMINATE 1|START 1"
        for ranks in (None, 2):
            self.assertEqual(self.report(text, dialect="h", stdin="7\n", ranks=ranks)["clock"], "7")
        self.fails(1, text, "standard input has no more values", dialect="h")

    def test_files_stay_in_the_programs_folder(self):
        (self.folder / "own").mkdir()
        (self.folder / "other").mkdir()
        os.symlink("../other", self.folder / "own/link")
        os.symlink("../other/new", self.folder / "own/dangling")
        self.save("other/part.gps", " GENERATE 1\n")
        for path in ("../other/new", "..\\other\\new", "link/new", "dangling", "x/../../other/new", self.folder / "other/new"):
            self.write(f"F FILEDEF '{path}'|PUTSTRING FILE=F,('x')", "own/a.gps")
            self.assertIn("outside the program's folder", self.launch("run", "own/a.gps").stderr)
        self.assertFalse((self.folder / "other/new").exists())
        self.succeed("run", "own/a.gps", "--allow-files", "other")
        self.assertEqual(self.load("other/new"), "x\n")
        self.write('INCLUDE "../other/part.gps"|TERMINATE 1|START 1', "own/b.gps")
        self.refuse(2, ["run", "own/b.gps"], "b.gps:1:11", "--allow-files")
        self.assertEqual(self.summary("own/b.gps", "--allow-files", "other")["results"]["clock"], "1")

    def test_nothing_overwrites_the_program(self):
        self.fails(2, "F FILEDEF 'TEST.GPS'|PUTSTRING FILE=F,('x')", "would overwrite the program", dialect="h")
        self.refuse(2, ["run", "test.gps", "--output", "test.gps"], "would overwrite")
        self.write("GENERATE 1|TERMINATE 1", "part.txt")
        self.refuse(2, ["run", self.write('INCLUDE "part.txt"|START 1'), "--output", "part.txt"], "the program uses")


if __name__ == "__main__":
    unittest.main()
