"""Runs small GPSS programs, written with | for the end of a line."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "cli"))
from support import EXADEVS, ROOT, Case

EXAMPLES = ROOT / "examples/gpss"
DIALECTS = ("h", "world", "v")


def lines(text):
    return "".join(f" {line.strip()}\n" for line in text.split("|"))


def entries(report):
    return [block["entries"] for block in report["blocks"].values()]


class ProgramCase(Case):
    program = EXADEVS

    def write(self, text, name="test.gps"):
        return self.save(name, lines(text))

    def report(self, text, *words, dialect="world", **options):
        return self.summary(self.write(text), "--dialect", dialect, *words, **options)["results"]

    def saved(self, text, *words, **options):
        return self.report(text, *words, **options)["savevalues"]

    def fails(self, status, text, *phrases, dialect="world"):
        return self.refuse(status, ["run", self.write(text), "--dialect", dialect], *phrases)
