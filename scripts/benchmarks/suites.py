"""The benchmarks on this machine. Each prints its tables and returns what the plot needs."""

import subprocess
from argparse import Namespace
from typing import Any

from measure import ROOT, Runs, Summary, interleave, on_one_core, ours, print_table, two_against_one, warmed

OURS = "exadevs"
DEVSTONE_SET = [
    *((kind, *size) for kind in ("LI", "HI", "HO") for size in ((200, 200), (200, 40), (40, 200))),
    *(("HOmod", *size) for size in ((20, 20), (20, 4), (4, 20))),
]
HEADLINE = [*((kind, 200, 200) for kind in ("LI", "HI", "HO")), ("HOmod", 20, 20), ("LI", 1000, 1000)]
# Each lasts long enough for its start not to count.
PHOLD_UNTIL = {1024: 4000, 65536: 40}


def devstone(kind: str, width: int, depth: int) -> str:
    return f"devstone type={kind} width={width} depth={depth}"


def against_peers(label: str, figures: dict[str, float], names: list[str], digits: int) -> list[object]:
    """A row of costs, and how many times ours the lowest of the peers' is."""
    best = min((figure for name, figure in figures.items() if name != OURS), default=None)
    cells = [f"{figures[name]:.{digits}f}" if name in figures else "–" for name in names]
    return [label, *cells, f"{best / figures[OURS]:.1f}×" if best else "–"]


def devstone_suite(options: Namespace) -> dict[str, Any]:
    names = [OURS, *(peer.name for peer in options.devstone_peer)]
    measured: dict[tuple[str, int, int], dict[str, Runs]] = {}
    for kind, width, depth in dict.fromkeys(DEVSTONE_SET + HEADLINE):
        peers = {peer.name: on_one_core(peer.command(type=kind, width=width, depth=depth)) for peer in options.devstone_peer}
        measured[kind, width, depth] = interleave({OURS: on_one_core(ours(devstone(kind, width, depth)))}, options.repeat, peers)

    costs = {}
    for shape in HEADLINE:
        counts = measured[shape][OURS].first["results"]
        transitions = counts["internal"] + counts["external"]
        costs["{} {}×{}".format(*shape)] = {name: runs.median() / transitions * 1e9 for name, runs in measured[shape].items()}
    totals = {
        name: sum(measured[shape][name].median() for shape in DEVSTONE_SET)
        for name in names
        if all(name in measured[shape] for shape in DEVSTONE_SET)
    }
    whole = {name: runs.median("wall_seconds") for name, runs in measured[HEADLINE[-1]].items()}
    rows = [against_peers(f"{label}, ns a transition", figures, names, 1) for label, figures in costs.items()]
    rows.append(against_peers("The set of 12, seconds", totals, names, 3))
    rows.append(against_peers("LI 1000×1000, whole process, seconds", whole, names, 3))
    print_table("DEVStone on one rank", ["", *names, "against the fastest peer"], rows)
    return costs


def phold_rate(summary: Summary) -> float:
    return summary.get("results", summary)["events"] / summary["run_seconds"] / 1e6


def phold_suite(options: Namespace) -> None:
    rates: dict[str, dict[int, float]] = {}
    for lps, until in PHOLD_UNTIL.items():
        model = f"lps={lps} --until {until}"
        commands = {
            "exadevs, 1 rank": ours(f"phold {model}"),
            "exadevs, 2 ranks": ours(f"phold {model}", 2),
            "exadevs, `--time double`, 1 rank": ours(f"phold {model} --time double"),
            "exadevs, `lookahead=0`, 2 ranks": ours(f"phold lps={lps} lookahead=0 --until 100000/{lps}", 2),
        }
        peers = {
            f"{peer.name}, {label}": peer.command(lps=lps, until=until, ranks=ranks)
            for peer in options.phold_peer
            for ranks, label in ((1, "1 rank"), (2, "2 ranks"))
        }
        for group in (commands, peers):
            group.update({name: on_one_core(command) for name, command in group.items() if name.endswith("1 rank")})
        for name, runs in interleave(commands, options.repeat, peers).items():
            rates.setdefault(name, {})[lps] = runs.median(phold_rate)
    rows = [[name, *(f"{rate[lps]:.2f}" if lps in rate else "–" for lps in PHOLD_UNTIL)] for name, rate in rates.items()]
    print_table("PHOLD, million events a second", ["", *(f"{lps:,} lps" for lps in PHOLD_UNTIL)], rows)


def ranks_suite(options: Namespace) -> None:
    rows = []
    pholds = (f"phold lps={lps} --until {until}" for lps, until in PHOLD_UNTIL.items())
    for model in (devstone("HI", 200, 200), devstone("HI", 500, 500), devstone("HOmod", 50, 50), *pholds, "queue-network --until 500"):
        alone, gains = two_against_one(model, options.repeat)
        rows.append([f"`{model}`", f"{alone['run_seconds']:.3f}", f"{alone['transitions'] / alone['run_seconds'] / 1e6:.1f}", *gains])
    print_table("Two ranks against one", ["", "1 rank, s", "million transitions a second", "2 ranks", "2 copies"], rows)


def size_suite(options: Namespace) -> None:
    sides = (300, 950, 3000)
    commands = {side: warmed(on_one_core(ours(devstone("LI", side, side)))) for side in sides}
    runs = interleave({**commands, "four": ours(devstone("LI", sides[-1], sides[-1]), 4)}, options.repeat)

    def peak(summary: Summary) -> float:
        return max(summary["peak_rss_bytes"])

    rows = []
    for side in sides:
        atomics = runs[side].first["atomics"]
        build, run = (runs[side].median(key) / atomics * 1e9 for key in ("build_seconds", "run_seconds"))
        rows.append([f"LI {side}×{side}", f"{atomics:,}", f"{build:.0f}", f"{run:.0f}", f"{runs[side].median(peak) / atomics:.0f}"])
    print_table("Cost an atomic, on one rank", ["", "atomics", "build, ns", "run, ns", "peak memory, bytes"], rows)
    share = runs["four"].median(peak) / runs[sides[-1]].median(peak)
    print(f"\nOn four ranks, the largest peak of the last model is {share:.0%} of the one-rank figure.")


def files_suite(_options: Namespace) -> None:
    print("\nModel files against their C++ twins\n", flush=True)
    subprocess.run([ROOT / "build" / "tests" / "ddml" / "model_file_bench"], check=True)
