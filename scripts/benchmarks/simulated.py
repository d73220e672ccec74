"""Scaling on a cluster that SimGrid simulates: the real code computes, and the network is a model."""

import tempfile
from argparse import Namespace
from pathlib import Path
from typing import Callable

from measure import ROOT, Command, interleave, print_table

# A rank on each node, and a switch that is never the bottleneck: 100 Gbit/s, 1 µs from node to node.
PLATFORM = """<?xml version='1.0'?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <cluster id="cluster" prefix="node" suffix="" radical="0-{last}" speed="1Gf"
           bw="100Gbps" lat="500ns" sharing_policy="SPLITDUPLEX"/>
</platform>
"""
SETTINGS = {
    # A node is as fast as this machine.
    "smpi/host-speed": "1Gf",
    "smpi/cpu-threshold": "0",
    # Plain latency and bandwidth, without the corrections for TCP.
    "network/model": "CM02",
    "network/crosstraffic": "0",
    "network/TCP-gamma": "0",
    # What a send, a receive and a poll cost the caller.
    "smpi/ois": "0:2e-7:0",
    "smpi/test": "1e-7",
    "smpi/wtime": "2e-8",
}
MODELS: dict[str, Callable[[int], str]] = {
    "HI 150×2049, strong": lambda ranks: "devstone type=HI width=150 depth=2049",
    "HI 100×16 a rank, weak": lambda ranks: f"devstone type=HI width=100 depth={16 * ranks + 1}",
    "HOmod 8×512, strong": lambda ranks: "devstone type=HOmod width=8 depth=512",
    "PHOLD 1,048,576 lps, strong": lambda ranks: "phold lps=1048576 --until 1",
    "PHOLD 4,096 lps a rank, weak": lambda ranks: f"phold lps={4096 * ranks} --until 1",
}


def smpirun(folder: Path, ranks: int, model: str) -> Command:
    platform = folder / f"cluster-{ranks}.xml"
    platform.write_text(PLATFORM.format(last=ranks - 1))
    settings = [f"--cfg={name}:{value}" for name, value in {**SETTINGS, "smpi/tmpdir": folder}.items()]
    program = str(ROOT / "build-smpi" / "bench-driver")
    return ["smpirun", "-np", str(ranks), "-platform", str(platform), *settings, program, "run", *model.split()]


def simulated_suite(options: Namespace) -> dict[str, dict[int, float]]:
    speed_ups = {}
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for label, model in MODELS.items():
            commands = {ranks: smpirun(Path(folder), ranks, model(ranks)) for ranks in [1, *options.simulated_ranks]}
            runs = interleave(commands, options.repeat)
            rates = {ranks: sum(run.first["rank_transitions"]) / run.median() for ranks, run in runs.items()}
            speed_ups[label] = {ranks: rate / rates[1] for ranks, rate in rates.items()}
            cells = (f"{speed_ups[label][ranks]:.1f}× ({runs[ranks].median('build_seconds') * 1e3:.0f} ms)" for ranks in options.simulated_ranks)
            rows.append([label, *cells])
    header = ["", *(f"{ranks} ranks" for ranks in options.simulated_ranks)]
    print_table("Simulated cluster: transitions a second against one rank (and the build time)", header, rows)
    return speed_ups
