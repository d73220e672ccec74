"""What the tests of local and of submitted sweeps share."""

import csv
import time
from html.parser import HTMLParser

from support import BUILD, TIMEOUT, Case

RING = BUILD / "tests/sweep/sweep_models"

AWKWARD = ["two  words", "it's \"so\"", "$(touch ran) `touch ran` $HOME", "100%j \\n {} * ü",
           "=1+1", "a,b:c\\", "one\n#SBATCH --hold\r\ntwo", "<script>alert(1)</script>&amp;"]
AWKWARD_FOLDER = "out 'a' \"b\" %j $HOME\nc"


def listed(name, values):
    return name + "=" + ",".join(v.replace("\\", "\\\\").replace(",", "\\,") for v in values)


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text, self.rows = [], set(), "", []
        self.in_cell = False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes.update(name for name, _ in attributes)
        self.in_cell = tag == "td"
        if tag == "tr":
            self.rows.append([])
        if self.in_cell:
            self.rows[-1].append("")

    def handle_endtag(self, tag):
        self.in_cell = False

    def handle_data(self, data):
        self.text += data
        if self.in_cell:
            self.rows[-1][-1] += data


class SweepCase(Case):
    program = RING

    def table(self, out="sweep"):
        with open(self.folder / out / "results.csv", encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file, strict=True))

    def column(self, name, out="sweep"):
        return [row[name] for row in self.table(out)]

    def page(self, out="sweep"):
        return Page(self.load(f"{out}/report.html"))

    def fail_with(self, *words):
        done = self.launch(*words)
        self.assertEqual(done.returncode, 1, done.stderr)
        return done

    def until(self, condition):
        deadline = time.monotonic() + TIMEOUT
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.1)

    def await_start(self):
        self.until((self.folder / "started").exists)

    def check_awkward_values(self, out):
        guarded = ["'" + text if text.startswith("=") else text for text in AWKWARD]
        self.assertEqual(self.column("text", out), guarded)
        self.assertEqual(self.column("results.text", out), guarded)
        self.assertEqual(list(self.folder.rglob("ran")), [])
        page = self.page(out)
        self.assertNotIn("script", page.tags)
        for text in AWKWARD:
            self.assertIn(text, page.text)
