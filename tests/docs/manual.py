"""The pages of the manual, and their parts."""

import re

from support import ROOT

README = ROOT / "README.md"
TUTORIALS = sorted((ROOT / "docs/tutorials").glob("*.md"))
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]

# The language and the text of a fenced block.
FENCE = r"(?ms:^```(?P<language>\w*)\n(?P<text>.*?)^```$)"


def read(page):
    return page.read_text(encoding="utf-8")


def prose(page):
    return re.sub(FENCE, "", read(page))
