"""How quickly 'explore' finds the nodes of a tree."""

import tempfile
from argparse import Namespace
from pathlib import Path

from measure import Summary, print_table, two_against_one

JOBS = 8
# The interval in which each job arrives, by its number.
ARRIVALS = {
    "each overlapping the next three": lambda job: (job / 2, job / 2 + 1.5),
    "all overlapping, to 1,000,000 nodes": lambda job: (job / 4, job / 4 + 2),
}


def node_rate(summary: Summary) -> float:
    return summary["results"]["nodes"] / summary["run_seconds"]


def explore_suite(options: Namespace) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        events = Path(folder) / "jobs.csv"
        for label, interval in ARRIVALS.items():
            events.write_text("".join('"[{},{}]",in,{}\n'.format(*interval(job), job) for job in range(JOBS)))
            model = f"processor --input {events} --max-nodes 1000000"
            alone, gains = two_against_one(model, options.repeat, "explore")
            rows.append([label, f"{alone['results']['nodes']:,}", f"{node_rate(alone):,.0f}", *gains])
    header = [f"The processor with {JOBS} jobs", "nodes", "1 rank", "2 ranks", "2 copies"]
    print_table("Exploring, nodes a second", header, rows)
