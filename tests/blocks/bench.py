"""Puts blocks on a test bench: a table feeds each input, and each output leaves the model."""

import json
import sys
from collections import defaultdict
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from support import EXADEVS, ROOT, Case  # noqa: E402

EXAMPLES = ROOT / "examples" / "blocks"


def events(text):
    """'1:a 2:b' as [(time, value)]."""
    return [tuple(event.split(":", 1)) for event in text.split()]


class Bench(Case):
    program = EXADEVS

    def model(self, components, couplings=(), name="m.json", **more):
        top = {"components": components, "couplings": list(couplings), **more}
        return self.save(name, json.dumps({"exadevs": 1, "resolution": "1us", "types": {"M": top}}))

    def bench(self, blocks):
        """`blocks` has, by name: the component, the events of its inputs, and its outputs."""
        components, couplings, outputs = {}, [], []
        for name, (component, inputs, watched) in blocks.items():
            components[name] = component
            for port, text in inputs.items():
                table = [list(event) for event in events(text)]
                components[f"{name}_{port}"] = {"type": "TableGenerator", "table": table}
                couplings.append(f"{name}_{port}.output -> {name}.{port}")
            for port in watched:
                outputs.append(f"{name}/{port}")
                couplings.append(f"{name}.{port} -> {name}/{port}")
        return self.model(components, couplings, outputs=outputs)

    def outputs(self, name="out.csv"):
        """For each port, its events as '1:a 2:b'."""
        seen = defaultdict(list)
        for time, port, value in self.rows(name)[1:]:
            seen[port].append(f"{time}:{value.replace(' ', '')}")
        return defaultdict(str, {port: " ".join(texts) for port, texts in seen.items()})

    def results(self, component, inputs, *options):
        return self.summary(self.bench({"b": (component, inputs, [])}), *options)["results"]["b"]
