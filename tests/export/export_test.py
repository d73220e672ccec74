"""`exadevs export`: the compiled programs against the files that they were made from."""

import json
import re
import unittest
from pathlib import Path

from support import BUILD, EXADEVS, MPIEXEC, ROOT, Case

FOLDER = BUILD / "tests/export"
PROGRAM = FOLDER / "exported_models"
LIGHT = (ROOT / "examples/traffic-light.yaml").read_text()
FIGURES = ("atomics", "end_time", "stopped_by", "halted_by", "halt_reason", "transitions", "results")


class SameResults(Case):
    @classmethod
    def setUpClass(cls):
        cls.files = json.loads((FOLDER / "models.json").read_text())

    def outcome(self, command, traces):
        """The exit status and, if that is 0, the summary's figures and all files written."""
        for old in self.folder.iterdir():
            old.unlink()
        self.save("given.txt", "some words")
        trace = ["--trace", "trace.csv"] if traces else []
        done = self.execute([*command, "--json", "--output", "out.csv", *trace])
        if done.returncode != 0:
            return {"status": done.returncode}
        summary = json.loads(done.stdout, parse_float=lambda text: f"the real {text}")
        return {"status": 0, **{key: summary.get(key) for key in FIGURES},
                **{path.name: path.read_bytes() for path in self.folder.iterdir()}}

    def compare(self, name, *words, status=0, launcher=()):
        """The ports of blocks have another order in C++, which traces show."""
        path = Path(self.files[name])
        events = path.with_suffix(".input.csv")
        words = [*words, *(["--input", events] if events.exists() else [])]
        traces = "blocks" not in str(path.relative_to(path.parents[1]))
        expected = self.outcome([EXADEVS, "run", path, *words], traces)
        found = self.outcome([*launcher, PROGRAM, "run", name, *words], traces)
        self.assertEqual(found.keys(), expected.keys(), words)
        for key, value in expected.items():
            self.assertTrue(found[key] == value, f"{words}: {key}\n{found[key]!r:.600}\n{value!r:.600}")
        if status is not None:
            self.assertEqual(expected["status"], status, words)
        return expected

    def test_every_model_under_each_semantics_and_two_seeds(self):
        for name in self.files:
            size = ["size=50"] if name == "ring" else []
            for words in ([], ["--seed", "7"], ["--semantics", "classic"], ["--semantics", "complete-bags"]):
                with self.subTest(name=name, words=words):
                    outcome = self.compare(name, *size, *words, status=None if "express" in name else 0)
                    self.assertGreater(outcome.get("transitions", 2), 1)

    def test_each_random_expression_gives_the_same_value_or_fails_too(self):
        for name in (name for name in self.files if name.startswith("expressions")):
            functions = json.loads(Path(self.files[name]).read_text())["types"]["Calculator"]["functions"]
            values = 0
            for which, text in enumerate(functions.values()):
                with self.subTest(name=name, expression=text):
                    values += self.compare(name, f"which={which}", status=None)["status"] == 0
            self.assertGreater(values, 0.6 * len(functions))

    def test_parameters(self):
        self.compare("traffic-light", "walk=1/3")
        self.compare("traffic-light", "walk=pi")
        self.compare("traffic-light", "walk=real(1)", status=2)
        self.compare("ring", "size=3*7", "spacing=4")
        self.compare("ring", "size=1.5", status=2)
        self.compare("rules", "rows=3")
        self.compare("rules", "size=1", "label=south", "delays=[0, 1/7]")
        self.compare("rules", "label=mute", "slow=true")
        self.compare("typed_blocks", "order=FIFO", "lanes=3", "--warm-up", "5")

    def test_a_halt(self):
        self.assertEqual(self.compare("rules", "--until", "1000")["stopped_by"], "halt")

    def test_on_ranks(self):
        for name in "rules", "mixed_blocks":
            self.compare(name, "--partition", "round-robin", launcher=[MPIEXEC, "-n", "3"])

    def test_a_run_resumes_from_a_checkpoint(self):
        self.program = PROGRAM
        whole = self.summary("rules", "--digest")
        self.summary("rules", "--digest", "--until", "13", "--checkpoint", "saved")
        resumed = self.summary("rules", "--digest", "--resume", "saved")
        self.assertEqual((resumed["digest"], resumed["results"]), (whole["digest"], whole["results"]))

    def test_input_outside_a_domain_is_refused(self):
        self.program = PROGRAM
        self.save("in.csv", "time,port,value\n1,door,opne\n")
        self.refuse(2, ["run", "oven", "--input", "in.csv"], "in.csv:2", "Did you mean 'open'?")

    def test_a_parameter_keeps_the_kind_of_its_default(self):
        self.program = PROGRAM
        self.refuse(2, ["run", "rules", "delays=['a']"], "delays=['a']", "expected an exact number")


class Command(Case):
    program = EXADEVS

    def exported(self, text):
        return self.succeed("export", self.save("model.yaml", text), "--cpp")

    def test_it_is_typed_and_on_the_public_api(self):
        source = self.exported(LIGHT).stdout
        for line in ('Input<Number> button{"button"};', "enum class State { red, orange, white };",
                     "presses += 1;", "model.connect(light->sign, model->sign, Number::ratio(1, 3));"):
            self.assertIn(line, source)
        self.assertNotRegex(source, "detail|Value")
        self.succeed("export", "model.yaml", "--cpp", "--output", "model.cpp", ranks=2)
        self.assertEqual(self.load("model.cpp"), source)

    def test_the_page_shows_what_is_written(self):
        excerpt = re.search(r"```cpp\n(.*?)```", (ROOT / "docs/export.md").read_text(), re.DOTALL)[1]
        source = self.exported(LIGHT).stdout
        for piece in excerpt.split("  // …\n"):
            self.assertIn(piece, source)

    def test_every_block_is_exported_or_refused_with_its_place(self):
        page = (ROOT / "docs/blocks.md").read_text()
        blocks = re.findall(r"^### (\w+)\n(.*?)^C\+\+", page, re.DOTALL | re.MULTILINE)
        self.assertGreater(len(blocks), 40)
        needed = {"delay": "1", "function": "1", "file": "f.wav", "table": "[[1, 2]]"}
        for name, text in blocks:
            given = re.findall(r"parameter \| `(\w+)[^`]* \(required\)`", text) + ["function"] * (name == "Listener")
            arguments = "".join(f", {key}: {needed[key]}" for key in given)
            model = f"exadevs: 1\ntypes:\n  M:\n    components:\n      b: {{type: {name}{arguments}}}\n"
            with self.subTest(name):
                if name == "Sound":
                    self.refuse(2, ["export", self.save("m.yaml", model), "--cpp"], "m.yaml:5:7", "Sound")
                else:
                    self.assertIn('model.add("b",', self.exported(model).stdout)

    def test_refusals_write_nothing(self):
        self.save("model.yaml", LIGHT)
        self.save("kept.cpp", "kept")
        self.save("wrong.yaml", LIGHT.replace("to: white", "to: whte"))
        for words, phrases in [
            (["model.yaml"], ["--cpp"]),
            (["devstone", "--cpp"], ["only a model file"]),
            ([ROOT / "examples/gpss/barber.gps", "--cpp"], ["only a model file"]),
            ([ROOT / "examples/gpss/factory.yaml", "--cpp"], ["factory.yaml:20:7", "'shop'", "Gpss"]),
            ([ROOT / "examples/queueing-types.yaml", "--cpp"], ["main: NAME"]),
            (["wrong.yaml", "--cpp"], ["wrong.yaml:21", "whte"]),
        ]:
            self.refuse(2, ["export", *words, "--output", "kept.cpp"], *phrases)
        self.refuse(2, ["export", "model.yaml", "--cpp", "--output", "./model.yaml"], "would overwrite")
        self.assertEqual((self.load("kept.cpp"), self.load("model.yaml")), ("kept", LIGHT))

    def test_it_warns_of_a_domain_that_it_cannot_check(self):
        self.assertEqual(self.exported(LIGHT).stderr, "")
        warning = self.exported(LIGHT.replace("{sign: text}", "{sign: [walk]}")).stderr
        self.assertRegex(warning, r"^model.yaml:37:\d+: warning: .*'sign' of Crossing")

    def test_a_file_in_another_encoding_gives_the_same_program(self):
        text = LIGHT.replace("presses", "Größe")
        self.assertEqual(self.exported(text.replace("\n", "\r\n").encode("utf-16")).stdout, self.exported(text).stdout)


if __name__ == "__main__":
    unittest.main()
