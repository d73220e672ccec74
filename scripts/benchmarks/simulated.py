"""Scaling on a cluster that SimGrid simulates: the real code computes, and the network is a model."""

import tempfile
from argparse import Namespace
from pathlib import Path
from typing import Callable

from measure import ROOT, Command, Summary, interleave, print_table

PLATFORM = """<?xml version='1.0'?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1"><zone id="cluster" routing="None">{nodes}</zone></platform>
"""
SETTINGS = {
    # Each rank has a node as fast as this machine.
    "smpi/host-speed": "1Gf",
    "smpi/cpu-threshold": "0",
    # A packet takes 1 µs. It costs its sender 0.2 µs and its bytes at 100 Gbit/s, and its receiver
    # 0.2 µs. The switch is never the bottleneck; modelling its flows would take hours.
    "network/model": "Constant",
    "network/latency-factor": "1e-6",
    # At its default precision, SimGrid now and then rounds a packet's last nanosecond away and never
    # delivers it. The product of the two is the default's.
    "surf/precision": "1e-13",
    "maxmin/precision": "0.1",
    "smpi/ois": "0:2e-7:8e-11",
    "smpi/or": "0:2e-7:0",
    # Packets leave without waiting for the receiver.
    "smpi/async-small-thresh": "131072",
    "smpi/send-is-detached-thresh": "131072",
    "smpi/iprobe": "0",
    "smpi/test": "5e-8",
    "smpi/wtime": "2e-8",
    "smpi/grow-injected-times": "no",
}
MODELS: dict[str, Callable[[int], str]] = {
    "HI 500×1025, strong": lambda ranks: "devstone type=HI width=500 depth=1025",
    "HI 700×4 a rank, weak": lambda ranks: f"devstone type=HI width=700 depth={4 * ranks + 1}",
    "HOmod 50×50, strong": lambda ranks: "devstone type=HOmod width=50 depth=50",
    "PHOLD 4,194,304 lps, strong": lambda ranks: "phold lps=4194304 --until 1",
    "PHOLD 16,384 lps a rank, weak": lambda ranks: f"phold lps={16384 * ranks} --until 1",
}
# It has 49 levels and gains nothing from more ranks, whose polling SimGrid is slow to simulate.
MOST_RANKS = {"HOmod 50×50, strong": 64}


def share_waiting(summary: Summary) -> float:
    return sum(summary["wait_seconds"]) / len(summary["wait_seconds"]) / summary["run_seconds"]


def smpirun(folder: Path, ranks: int, model: str) -> Command:
    platform = folder / f"cluster-{ranks}.xml"
    nodes = "".join(f'<host id="node{rank}" speed="1Gf"/>' for rank in range(ranks))
    platform.write_text(PLATFORM.format(nodes=nodes))
    settings = [f"--cfg={name}:{value}" for name, value in {**SETTINGS, "smpi/tmpdir": folder}.items()]
    program = str(ROOT / "build-smpi" / "bench-driver")
    clock = f"env LD_PRELOAD={ROOT / 'build-smpi' / 'libbench-clock.so'}"
    return ["smpirun", "-np", str(ranks), "-platform", str(platform), "-wrapper", clock, *settings, program, "run", *model.split()]


def simulated_suite(options: Namespace) -> dict[str, dict[int, float]]:
    speed_ups = {}
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for label, model in MODELS.items():
            counts = [ranks for ranks in options.simulated_ranks if ranks <= MOST_RANKS.get(label, ranks)]
            runs = interleave({ranks: smpirun(Path(folder), ranks, model(ranks)) for ranks in [1, *counts]}, options.repeat)
            rates = {ranks: sum(run.first["rank_transitions"]) / run.median() for ranks, run in runs.items()}
            speed_ups[label] = {ranks: rate / rates[1] for ranks, rate in rates.items()}
            cells = {ranks: f"{speed_ups[label][ranks]:.1f}×, {runs[ranks].median(share_waiting):.0%}" for ranks in counts}
            rows.append([label, *(cells.get(ranks, "–") for ranks in options.simulated_ranks)])
    header = ["", *(f"{ranks} ranks" for ranks in options.simulated_ranks)]
    print_table("Simulated cluster: transitions a second against one rank, and the time spent waiting", header, rows)
    return speed_ups
