"""Runs the examples and the reference page's models through the program."""

import json
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import jsonschema
import yaml

from support import EXADEVS, MPIEXEC, ROOT

EXAMPLES = ROOT / "examples"
FILES = sorted([*EXAMPLES.glob("*.yaml"), *EXAMPLES.glob("*.json")])
RUNNABLE = [path for path in FILES if "main" in yaml.safe_load(path.read_text())]
PAGE = (ROOT / "docs" / "model-files.md").read_text()
PAGE_MODELS = re.findall(r"```yaml\n(exadevs: 1.*?)```", PAGE, re.DOTALL)


def exadevs(*words, ranks=1):
    launcher = [MPIEXEC, "-n", str(ranks)] if ranks > 1 else []
    command = [*launcher, EXADEVS, *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)


class InFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, text, encoding="utf-8"):
        (self.folder / name).write_bytes(text.encode(encoding))
        return self.folder / name

    def outcome(self, model, example, ranks=1):
        """The outputs and the digest of a model, under the input of an example."""
        events = example.with_suffix(".input.csv")
        output = self.folder / "output.csv"
        options = ["--input", events] if events.exists() else []
        options += ["--output", output, "--digest", "--json"]
        options += ["--until", "20"] if example.stem == "ring" else []
        done = exadevs("run", model, *options, ranks=ranks)
        self.assertEqual(done.returncode, 0, done.stderr)
        return output.read_text(), json.loads(done.stdout)["digest"]


class Examples(InFolder):
    def test_each_gives_its_expected_output_on_any_number_of_ranks(self):
        self.assertGreaterEqual(len(RUNNABLE), 5)
        for path in RUNNABLE:
            with self.subTest(path.name):
                alone = self.outcome(path, path)
                self.assertEqual(alone[0], path.with_suffix(".expected.csv").read_text())
                for ranks in 2, 3:
                    self.assertEqual(self.outcome(path, path, ranks), alone)

    def test_json_and_other_encodings_are_read_the_same(self):
        for name in "traffic-light.yaml", "gpt.yaml":
            path = EXAMPLES / name
            text = "# Größe, café\n" + path.read_text()
            model = yaml.safe_load(text)
            for copy in [
                self.write("tight.json", json.dumps(model, separators=(",", ":"))),
                self.write("tabs.JSON", json.dumps(model, indent="\t"), "utf-8-sig"),
                self.write("dumped.yml", yaml.safe_dump(model, sort_keys=False, width=20)),
                self.write("windows.yaml", text.replace("\n", "\r\n"), "utf-16"),
            ]:
                with self.subTest(f"{name} as {copy.name}"):
                    self.assertEqual(self.outcome(copy, path), self.outcome(path, path))

    def test_check_finds_nothing(self):
        self.assertGreaterEqual(len(PAGE_MODELS), 2)
        pages = [self.write(f"page{i}.yaml", text) for i, text in enumerate(PAGE_MODELS)]
        for path in RUNNABLE + pages:
            with self.subTest(path.name):
                self.assertEqual(json.loads(exadevs("check", path, "--json").stdout)["findings"], [])


class Schema(unittest.TestCase):
    def setUp(self):
        schema = json.loads((ROOT / "docs" / "model-file.schema.json").read_text())
        jsonschema.Draft7Validator.check_schema(schema)
        self.validator = jsonschema.Draft7Validator(schema)

    def test_accepts_the_examples(self):
        for text in [path.read_text() for path in FILES] + PAGE_MODELS:
            self.validator.validate(yaml.safe_load(text))

    def test_refuses_mistakes(self):
        text = (EXAMPLES / "traffic-light.yaml").read_text()
        for right, wrong in [
            ("exadevs: 1", "exadevs: 2"),
            ("lasts: 45", "last: 45"),
            ("button: integer", "button: int"),
            ("port: button,", "port: button, send: {sign: 1},"),
            ("type: Light, ", ""),
            ("button -> light", "button to light"),
            ("    components:", "    states: {a: {}}\n    components:"),
        ]:
            with self.subTest(wrong):
                self.assertFalse(self.validator.is_valid(yaml.safe_load(text.replace(right, wrong))))


class CommandLine(InFolder):
    def changed(self, *pairs):
        text = (EXAMPLES / "traffic-light.yaml").read_text()
        for right, wrong in pairs:
            text = text.replace(right, wrong)
        return self.write("changed.yaml", text)

    def test_check_lists_every_error_once_and_exits_with_2(self):
        path = self.changed(("to: white", "to: whte"), ("presses + 1", "preses + 1"))
        for ranks in 1, 2:
            done = exadevs("check", path, ranks=ranks)
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertEqual(done.stderr.count(f"{path}:18:54: error: unknown name 'preses'"), 1)
            self.assertEqual(done.stderr.count(f"{path}:21:48: error: unknown state 'whte'"), 1)
        done = exadevs("check", path, "--json")
        findings = json.loads(done.stdout)["findings"]
        self.assertEqual((done.returncode, [found["line"] for found in findings]), (2, [18, 21]))
        self.assertEqual(exadevs("run", path).returncode, 2)

    def test_the_encoding_applies_to_a_partition_file(self):
        model = self.changed(("light:", "свет:"), ("light.", "свет."))
        words = ["run", model, "--partition", self.write("ranks.csv", "свет,0\n", "cp1251")]
        self.assertIn("--encoding", exadevs(*words).stderr)
        model.write_bytes(model.read_text().encode("cp1251"))
        done = exadevs(*words, "--encoding", "cp1251")
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_warnings_leave_the_status_at_0(self):
        done = exadevs("check", self.changed(("- button -> light.button", "")))
        self.assertEqual(done.returncode, 0)
        self.assertIn("warning: the input 'light.button' is unconnected", done.stderr)
        self.assertIn("0 errors, 2 warnings", done.stdout)

    def test_check_takes_parameters_and_registered_models(self):
        self.assertEqual(exadevs("check", EXAMPLES / "traffic-light.yaml", "walk=-1").returncode, 2)
        self.assertEqual(exadevs("check", "phold").returncode, 0)
        self.assertEqual(exadevs("check", "phold", "nonsense=1").returncode, 2)
        self.assertEqual(exadevs("check", self.folder / "missing.yaml").returncode, 2)

    def test_a_failure_while_running_names_model_time_and_place(self):
        path = self.changed(("lasts: 5", "lasts: 5 / presses"))
        done = exadevs("run", path)
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stderr, r"light.*time 45.*changed.yaml:20:18: .*zero")

    def test_list_shows_the_parameters_of_a_file(self):
        self.assertRegex(exadevs("list", EXAMPLES / "ring.yaml").stdout, r"size.*100000.*Nodes in")


if __name__ == "__main__":
    unittest.main()
