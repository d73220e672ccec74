"""Queueing models made of building blocks, as model files on one rank."""

import json
import tempfile
from argparse import Namespace
from pathlib import Path
from typing import Any

from measure import ROOT, interleave, on_one_core, ours, print_table

EXAMPLES = ROOT / "examples" / "blocks"
QUEUES = {"FIFO": {}, "LIFO": {"discipline": "lifo"}, "Priority": {"priority": "uniform(0, 1)"}}
LENGTHS = (250_000, 1_000_000)


def long_queue(parameters: dict[str, str]) -> str:
    """It fills with `items`, which are patient enough, and is then emptied one at a time."""
    components = {
        "fill": {"type": "ConstantGenerator", "limit": "items"},
        "queue": {"type": "Queue", "dr": "10 * items", **parameters},
        "empty": {"type": "ConstantGenerator", "start": "items", "limit": "items"},
    }
    couplings = ["fill.output -> queue.enqueue", "empty.output -> queue.requestdequeue"]
    top = {"parameters": {"items": 1}, "components": components, "couplings": couplings}
    return json.dumps({"exadevs": 1, "types": {"LongQueue": top}})


def blocks_suite(options: Namespace) -> dict[str, Any]:
    models = {"M/M/1": ours(f"{EXAMPLES}/mm1.yaml --until 1250000"), "M/M/3": ours(f"{EXAMPLES}/mmc.yaml --until 400000")}
    rates = {
        name: runs.first["results"]["queue"]["dequeued"] / runs.median()
        for name, runs in interleave({name: on_one_core(command) for name, command in models.items()}, options.repeat).items()
    }
    rows: list[list[object]] = [[name, f"{rate / 1e6:.2f}"] for name, rate in rates.items()]
    print_table("Building blocks (target for M/M/1: 1)", ["Model file", "Million customers a second"], rows)

    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, parameters in QUEUES.items():
            path = Path(folder, f"{name}.json")
            path.write_text(long_queue(parameters))
            runs = interleave({items: on_one_core(ours(f"{path} items={items}")) for items in LENGTHS}, options.repeat)
            rows.append([name, *(f"{runs[items].median() / items * 1e9:.0f}" for items in LENGTHS)])
    print_table("A long queue, ns an item", ["Discipline", *(f"{items:,} items" for items in LENGTHS)], rows)
    return rates
