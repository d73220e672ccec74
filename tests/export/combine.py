"""Usage: combine.py EXADEVS FOLDER EFFORT

Exports the test's models into one source file, FOLDER/exported.cpp, whose catalog has them all. An
effort above 1 adds the other examples, every block and more random models.
"""

import json
import re
import subprocess
import sys
from pathlib import Path

import random_models

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE.parents[1] / "examples"
program, folder, effort = sys.argv[1], Path(sys.argv[2]), int(sys.argv[3])


def save(name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def faulty_lines(model):
    command = [program, "check", save("candidate.json", model), "--json"]
    findings = json.loads(subprocess.run(command, capture_output=True, timeout=60, check=False).stdout)["findings"]
    return [model.splitlines()[found["line"] - 1] for found in findings if found["severity"] == "error"]


models = [EXAMPLES / name for name in ("traffic-light.yaml", "oven.json", "ring.yaml")]
models += sorted((HERE / "models").glob("*.yaml"))
if effort > 1:
    models += [EXAMPLES / name for name in ("checkout.yaml", "gpt.yaml", "orbits.yaml")]
    models += [*sorted(EXAMPLES.glob("blocks/*.yaml")), HERE / "other_blocks.yaml"]
for seed in range(1, effort + 1):
    models.append(save(f"expressions{seed}.json", random_models.expressions(seed, 80 if effort == 1 else 150, faulty_lines)))
    models.append(save(f"network{seed}.json", random_models.network(seed)))

sources, entries = [], []
for model in models:
    source = subprocess.run([program, "export", model, "--cpp"], stdout=subprocess.PIPE, encoding="utf-8",
                            timeout=60, check=True).stdout
    definitions, main = source.rsplit("int main", 1)
    sources.append(definitions)
    entries.append(re.search(r"\w+::entry\(\)", main)[0])
save("exported.cpp", "".join(sources) + "int main" + main.replace(entries[-1], ", ".join(entries)))
save("models.json", json.dumps({model.stem: str(model) for model in models}))
