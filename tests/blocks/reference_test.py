"""Keeps the reference in docs/blocks.md equal to what `exadevs list` says. `--update` rewrites it."""

import re
import subprocess
import sys
import unittest

from bench import EXADEVS, ROOT, Bench

PAGE = ROOT / "docs" / "blocks.md"
MARK = "<!-- The rest is made by: python3 tests/blocks/reference_test.py --update -->\n"


def listing(*name):
    return subprocess.run([EXADEVS, "list", *name], capture_output=True, text=True, check=True).stdout


def rows(section):
    return [(*re.split(r"  +", line.strip(), maxsplit=1), "")[:2] for line in section.splitlines()[1:]]


def prose(text):
    return re.sub(r"([\[*])", r"\\\1", text)


def entry(name):
    title, *sections = listing(name).strip().split("\n\n")
    text, table, closing = f"### {name}\n\n{title.split(': ', 1)[1]}.", "", ""
    for section in sections:
        if section.startswith(("Parameters, ", "Inputs:", "Outputs:")):
            kind = re.match(r"(\w+)s", section)[1].lower()
            table += "".join(f"| {kind} | `{left}` | {prose(right)} |\n" for left, right in rows(section))
        elif section.startswith("In C++: "):
            closing += f"C++: `{section.split('blocks::', 1)[1]}`\n"
        elif section.startswith("Results: "):
            closing += section + "\n"
        elif section != "It has no parameters.":
            text += "\n" + prose(section)
    return f"{text}\n\n| | Name | Meaning |\n|---|---|---|\n{table}\n{closing}\n"


def reference():
    text = "\n"
    for section in listing().split("\n\n"):
        heading = section.splitlines()[0]
        if heading.startswith("Building blocks: ") and not heading.endswith("Others"):
            text += f"## {heading.split(': ')[1]}\n\n" + "".join(entry(name) for name, _ in rows(section))
        elif heading == "Distributions:":
            text += "## Distributions\n\n| Call | Draws |\n|---|---|\n"
            text += "".join(f"| `{call}` | {prose(meaning)} |\n" for call, meaning in rows(section))
    return text


class Reference(Bench):
    def test_the_page_is_current(self):
        self.assertEqual(PAGE.read_text().split(MARK)[1], reference())

    def test_the_pages_model_runs(self):
        self.save("m.yaml", re.search(r"```yaml\n(.*?)```", PAGE.read_text(), re.DOTALL)[1])
        self.assertIn("0 errors, 0 warnings", self.succeed("check", "m.yaml").stdout)
        self.assertGreater(self.summary("m.yaml", "--until", "100")["results"]["queue"]["dequeued"], 50)

    def test_a_misspelt_block_is_suggested(self):
        self.refuse(2, ["list", "simplequeue"], "Did you mean 'SimpleQueue'?")


if __name__ == "__main__":
    if sys.argv[1:] == ["--update"]:
        PAGE.write_text(PAGE.read_text().split(MARK)[0] + MARK + reference())
    else:
        unittest.main()
