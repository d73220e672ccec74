"""Model files in XML. tests/web/editor_documents_test.mjs converts every example too."""

import json
import unittest

from support import EXADEVS, ROOT, Case

EXAMPLES = ROOT / "examples"
LIGHT = (EXAMPLES / "traffic-light.xml").read_text()
EXPECTED = (EXAMPLES / "traffic-light.expected.csv").read_text()
PRESSES = ["--input", EXAMPLES / "traffic-light.input.csv"]


def place_of(text, part):
    before = text[:text.index(part)]
    return before.count("\n") + 1, len(before) - before.rfind("\n")


class Xml(Case):
    program = EXADEVS

    def outputs(self, name, *words):
        self.succeed("run", name, "--output", "out.csv", *words)
        return self.load("out.csv")

    def findings(self, text):
        return json.loads(self.launch("check", self.save("m.xml", text), "--json").stdout)["findings"]

    def test_the_example_fits_the_schema_and_equals_its_yaml(self):
        xml = EXAMPLES / "traffic-light.xml"
        valid = self.execute(["xmllint", "--noout", "--schema", ROOT / "docs/model-file.xsd", xml])
        self.assertEqual(valid.returncode, 0, valid.stderr)
        self.assertEqual(self.outputs(xml, *PRESSES), EXPECTED)
        self.assertEqual(self.summary(xml, *PRESSES, "--digest")["digest"],
                         self.summary(xml.with_suffix(".yaml"), *PRESSES, "--digest")["digest"])

    def test_the_manuals_example_runs(self):
        page = (ROOT / "docs/model-files.md").read_text()
        self.save("m.xml", page.split("```xml\n")[1].split("```")[0])
        self.assertEqual(self.outputs("m.xml").splitlines()[-1], "14/3,sound,tick")

    def test_the_other_commands_and_includes_read_it(self):
        self.save("light.XML", LIGHT)
        self.assertIn("walk=20", self.succeed("list", "light.XML").stdout)
        self.save("unsure.csv", 'time,port,value\n"[44,46]",button,1\n')
        leaves = [json.loads(self.succeed("explore", name, "--input", "unsure.csv", "--json").stdout)
                  ["results"]["leaves"] for name in ["light.XML", EXAMPLES / "traffic-light.yaml"]]
        self.assertEqual(leaves[0], leaves[1])
        self.assertGreater(leaves[0], 1)
        self.save("outer.yaml", "exadevs: 1\nmain: Crossing\nuntil: 150\ninclude: light.XML\n")
        self.assertEqual(self.outputs("outer.yaml", *PRESSES), EXPECTED)
        self.save("outer.xml", '<model version="1" main="Crossing" until="150">'
                               '<include file="outer.yaml"/></model>')
        self.assertEqual(self.outputs("outer.xml", *PRESSES), EXPECTED)

    def test_a_sweep_takes_it_with_building_blocks(self):
        self.save("m.xml", """<model version="1" until="5"><coupled name="M">
            <parameter name="dt" default="1"/>
            <component name="g" type="ConstantGenerator"><argument name="dt" value="dt"/></component>
            </coupled></model>""")
        self.succeed("sweep", "m.xml", "dt=1,2", "--out", "grid")
        rows = self.rows("grid/results.csv")
        self.assertEqual([row[rows[0].index("status")] for row in rows[1:]], ["ok", "ok"])

    def test_any_encoding_gives_the_same_outputs(self):
        text = LIGHT.replace("wait", "стой")
        for encoding, declared in [("utf-8-sig", "UTF-8"), ("utf-16", "UTF-16"), ("utf-16-be", "UTF-8"),
                                   ("cp1251", "windows-1251"), ("koi8-r", "KOI8-R"), ("utf-8", "KOI8-R")]:
            with self.subTest(encoding=encoding, declared=declared):
                self.save("m.xml", text.replace("UTF-8", declared).replace("\n", "\r\n").encode(encoding))
                self.assertEqual(self.outputs("m.xml", *PRESSES), EXPECTED.replace("wait", "стой"))

    def test_errors_have_their_line_and_column(self):
        for old, new, at, phrase in [
            ("presses + 1", "(1 &lt; 2) + é + preses", "é", "unknown name"),
            ('<internal to="orange"/>', '<internal\n  to = \'ornage\'/>', "ornage", "Did you mean 'orange'?"),
            ('lasts="5"', 'last="5"', "last=", "Did you mean 'lasts'?"),
            ('<report name="state"/>', '<reprot name="state"/>', "<reprot", "Did you mean 'report'?"),
            ('<state name="orange"', '<state help="orange"', "<state help", "has no attribute 'name'"),
            ('after="1/3"', 'after="1/dealy"', "dealy", "unknown name"),
            ('to="light.button"', 'to="light.buton"', "buton", "Did you mean 'button'?"),
            ('type="Light"', 'type="Light" size="2 * many"', "many", "unknown name"),
            ('default="15"', 'default="[1, [2, nine]]"', "nine", "unknown name"),
            ('value="walk"/>', 'value="1"/><argument value="2" name="walk"/>', 'walk"/>\n    </comp', "twice"),
            ('name="white"', 'name="red" ', 'red"  ', "two states"),
            ("<internal to=\"orange\"/>", "<internal>orange</internal>", "orange</", "cannot hold text"),
            ("</atomic>", "</atomc>", "atomc", "<atomic> on line 6 is not closed"),
            ("presses + 1", "presses <1", "<1", "&lt;"),
            ('version="1" ', 'version="2" new="x" ', '2" new', "newer exadevs"),
        ]:
            with self.subTest(new):
                text = LIGHT.replace(old, new, 1)
                found = [(f["line"], f["column"]) for f in self.findings(text) if phrase in f["message"]]
                self.assertIn(place_of(text, at), found, self.findings(text))

    def test_there_are_no_entities(self):
        self.save("other.txt", "45")
        for entity in ['SYSTEM "other.txt"', '"45"']:
            text = LIGHT.replace("<!--", f"<!DOCTYPE model [<!ENTITY e {entity}>]><!--", 1)
            self.save("m.xml", text.replace('"45"', '"&e;"'))
            self.refuse(2, ["run", "m.xml"], "m.xml:2:1: ", "DOCTYPE")
        self.save("m.xml", LIGHT.replace('"45"', '"&e;"'))
        self.refuse(2, ["run", "m.xml"], "m.xml:11:", "undefined entity")

    def test_limits_and_other_documents(self):
        for text in ["", " \n", "exadevs: 1"]:
            self.refuse(2, ["run", self.save("m.xml", text)], "m.xml:1:1: this is not XML")
        self.refuse(2, ["run", self.save("m.xml", "<svg/>")], "not a model file")
        self.refuse(2, ["run", self.save("m.xml", "<model>" + "<state>" * 5000)], "at most 100 deep")
        self.refuse(2, ["run", self.save("m.xml", "<model>" + '<a b="" c="" d=""/>' * 125_001)],
                    "at most 500000 elements")


if __name__ == "__main__":
    unittest.main()
