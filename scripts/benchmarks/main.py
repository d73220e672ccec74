"""Reproduces the figures of docs/performance.md. Run it on a machine that is otherwise idle."""

import argparse
import json
from pathlib import Path

import plot
import suites
from blocks import blocks_suite
from explore import explore_suite
from gpss import gpss_suite
from measure import ROOT, Peer
from simulated import simulated_suite
from time_types import time_suite

SUITES = {
    "devstone": suites.devstone_suite,
    "phold": suites.phold_suite,
    "ranks": suites.ranks_suite,
    "size": suites.size_suite,
    "files": suites.files_suite,
    "blocks": blocks_suite,
    "explore": explore_suite,
    "gpss": gpss_suite,
    "time": time_suite,
    "simulated": simulated_suite,
}
# The latest figures of each suite, so that one plot can show suites that were run apart.
LATEST = ROOT / "build" / "bench.json"
PEER_HELP = """\
A peer's command prints a JSON line with run_seconds (otherwise its wall time counts) and, for
PHOLD, events. Where it exits with a failure, the model is taken to be one that it does not have.
"""


def peer(text: str) -> Peer:
    name, _, template = text.partition("=")
    if not name or not template:
        raise argparse.ArgumentTypeError(f"expected NAME=COMMAND, but got '{text}'")
    return Peer(name, template)


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be at least 1")
    return int(text)


def main() -> None:
    parser = argparse.ArgumentParser("scripts/bench", description=__doc__, epilog=PEER_HELP)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"of {', '.join(SUITES)}; by default all but the last")
    parser.add_argument("--repeat", type=positive, default=5, help="runs of each command (default 5)")
    for model, fields in (("devstone", "{type} {width} {depth}"), ("phold", "{lps} {until} {ranks}")):
        parser.add_argument(f"--{model}-peer", type=peer, action="append", default=[], metavar="NAME=COMMAND", help=f"a command with {fields}; may be repeated")
    parser.add_argument("--simulated-ranks", type=lambda text: [positive(count) for count in text.split(",")], default=[16, 64, 256], metavar="N,N", help="default 16,64,256")
    parser.add_argument("--plot", type=Path, metavar="FILE.svg", help="draw the latest devstone and simulated figures")
    options = parser.parse_args()
    for name in options.suites:
        if name not in SUITES:
            parser.error(f"unknown suite '{name}'; choose from {', '.join(SUITES)}")

    figures = json.loads(LATEST.read_text()) if LATEST.exists() else {}
    for name in options.suites or list(SUITES)[:-1]:
        figures[name] = SUITES[name](options)
        LATEST.write_text(json.dumps(figures))
    if options.plot:
        plot.draw(figures, options.plot)


if __name__ == "__main__":
    main()
