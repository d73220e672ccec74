"""What each time type costs against `double`, on the same kernel and the same models."""

import statistics
from argparse import Namespace

from measure import Runs, Summary, interleave, on_one_core, ours, print_table
from suites import PHOLD_UNTIL, devstone

TYPES = ["exact", "rsfp", "mbfp", "safe-float"]
# Those of table 4.3 in Vicino's thesis.
SHAPES = [
    *(("LI", *size) for size in ((50001, 11), (5001, 101), (501, 1001), (51, 10001))),
    *(("HI", *size) for size in ((100, 200), (142, 100), (205, 50), (720, 5))),
]
# Every type holds these times, so none rounds or fails and all do the same work. Each wave of
# DEVStone is over before the next begins.
WAVES = "delay=0.125 period=128 events=4"
BINARY_PHOLD = f"lookahead=0.125 resolution=1/{2**30}"


def cost(summary: Summary) -> float:
    return float(summary["run_seconds"] / summary["transitions"] * 1e9)


def against(runs: Runs, plain: Runs) -> str:
    """Runs of one turn are compared with one another, as they met the same machine."""
    ratio = statistics.median(cost(own) / cost(other) for own, other in zip(runs.summaries, plain.summaries))
    return f"{ratio - 1:+.0%}"


def row(label: str, model: str, repeat: int, types: list[str]) -> list[object]:
    runs = interleave({name: on_one_core(ours(f"{model} --time {name}")) for name in ["double", *types]}, repeat)
    plain = runs["double"]
    return [label, f"{plain.median(cost):.1f}", *(against(runs[name], plain) if name in runs else "–" for name in TYPES)]


def time_suite(options: Namespace) -> None:
    rows = [row("{} {}×{}".format(*shape), f"{devstone(*shape)} {WAVES}", options.repeat, TYPES) for shape in SHAPES]
    for lps, until in PHOLD_UNTIL.items():
        model = f"phold lps={lps} --until {until // 4}"
        rows.append(row(f"PHOLD {lps:,}, binary times", f"{model} {BINARY_PHOLD}", options.repeat, TYPES))
        # Safe-Float stops at a lookahead of 0.1.
        rows.append(row(f"PHOLD {lps:,}", model, options.repeat, TYPES[:-1]))
    print_table("Time types against `double`", ["", "`double`, ns a transition", *(f"`{name}`" for name in TYPES)], rows)
