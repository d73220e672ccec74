"""GPSS: the rate on a barber's shop, and the cost of a block as more transactions wait."""

import tempfile
from argparse import Namespace
from pathlib import Path
from typing import Any

from measure import Runs, interleave, on_one_core, ours, print_table

BARBER = """
 GENERATE 18,6
 QUEUE LINE
 SEIZE BARBER
 DEPART LINE
 ADVANCE 16,4
 RELEASE BARBER
 TERMINATE 1
 START 1000000
"""
# Everyone goes round again, so that the same number always wait.
CROWD = """
CROWD EQU 1
SEATS STORAGE 3
 GENERATE ,,,CROWD
AGAIN ASSIGN 1,(1+N$AGAIN@3)
 {before}
 ADVANCE 5,2
 {after}
 SPLIT 1,AGAIN
 TERMINATE 1
 START 200000
"""
WAITS = {
    "SEIZE": ("SEIZE F", "RELEASE F"),
    "ENTER, three sizes": ("ENTER SEATS,P1", "LEAVE SEATS,P1"),
    "TEST": ("TEST E X$BUSY,0\n SAVEVALUE BUSY,1", "SAVEVALUE BUSY,0"),
    "TRANSFER BOTH": ("TRANSFER BOTH,A,B\nA SEIZE 1\n ASSIGN 2,1\n TRANSFER ,C\nB SEIZE 2\n ASSIGN 2,2\nC ADVANCE", "RELEASE P2"),
    "LINK": ("LINK CHAIN,FIFO,GO\nGO ADVANCE", "UNLINK CHAIN,GO,1"),
}
CROWDS = (1000, 100000)
DIALECTS = ("h", "world")


def rate(runs: Runs) -> float:
    """Millions of block executions a second."""
    return runs.median(lambda summary: summary["results"]["block_executions"] / summary["run_seconds"] / 1e6)


def gpss_suite(options: Namespace) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        programs = {"Barber's shop": (BARBER, "")}
        for name, (before, after) in WAITS.items():
            for crowd in CROWDS:
                programs[f"{crowd:,} wait at {name}"] = (CROWD.format(before=before, after=after), f"CROWD={crowd}")
        commands = {}
        for number, (name, (text, constants)) in enumerate(programs.items()):
            path = Path(folder) / f"{number}.gps"
            path.write_text(text)
            for dialect in DIALECTS:
                command = [*ours(f"--dialect {dialect}"), str(path), *constants.split()]
                commands[name, dialect] = on_one_core(command)
        runs = interleave(commands, options.repeat)
    rates = {name: [rate(runs[name, dialect]) for dialect in DIALECTS] for name in programs}
    rows: list[list[object]] = [[name, *(f"{each:.1f}" for each in figures)] for name, figures in rates.items()]
    print_table("GPSS, million block executions a second", ["Program", *DIALECTS], rows)
    return rates
