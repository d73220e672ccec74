"""Runs commands in turn and takes medians."""

import json
import os
import shlex
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable

ROOT = Path(__file__).resolve().parents[2]
TIMEOUT_SECONDS = 900
CORES = sorted(os.sched_getaffinity(0))[:2]

Command = list[str]
Summary = dict[str, Any]


@dataclass
class Peer:
    """Another simulator: a command with {placeholders} for the model's parameters."""

    name: str
    template: str

    def command(self, **values: object) -> Command:
        return [word.format(**values) for word in shlex.split(self.template)]


@dataclass
class Runs:
    summaries: list[Summary]

    def median(self, figure: str | Callable[[Summary], float] = "run_seconds") -> float:
        return statistics.median(
            figure(summary) if callable(figure) else summary[figure] for summary in self.summaries
        )

    @property
    def first(self) -> Summary:
        return self.summaries[0]


def ours(arguments: str, ranks: int = 1, command: str = "run") -> Command:
    launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
    return [*launcher, str(ROOT / "build" / "exadevs"), command, *arguments.split(), "--json"]


def on_one_core(command: Command, core: int = CORES[0]) -> Command:
    """Virtual cores can differ in speed by more than a small effect that is being measured."""
    return ["taskset", "--cpu-list", str(core), *command]


def side_by_side(command: Command) -> Command:
    """Two copies that never wait for each other. The slower one's summary comes last."""
    return ["sh", "-c", '"$@" & "$@" && wait $!', "sh", *command]


def warmed(command: Command) -> Command:
    """Run twice in a row. A virtual machine gives idle memory to its host, and is slow to get it back."""
    return ["sh", "-c", '"$@" >/dev/null && "$@"', "sh", *command]


def run_once(command: Command, needs_json: bool) -> Summary | str:
    """The last JSON line that it prints, with its wall time; or its errors if it fails."""
    start = time.perf_counter()
    result = subprocess.run(command, capture_output=True, text=True, timeout=TIMEOUT_SECONDS)
    wall = time.perf_counter() - start
    lines = [line for line in result.stdout.splitlines() if line.startswith("{")]
    if result.returncode != 0 or (needs_json and not lines):
        return result.stderr
    return {"run_seconds": wall, **json.loads(lines[-1] if lines else "{}"), "wall_seconds": wall}


def interleave(
    commands: dict[Any, Command], repeat: int, peers: dict[str, Command] | None = None
) -> dict[Any, Runs]:
    """Takes turns, so that a slow spell hits all alike. A peer that fails is left out."""
    everyone = {**commands, **(peers or {})}
    runs = {name: Runs([]) for name in everyone}
    for _ in range(repeat):
        for name in list(runs):
            outcome = run_once(everyone[name], needs_json=name in commands)
            if not isinstance(outcome, str):
                runs[name].summaries.append(outcome)
            elif name in commands:
                raise SystemExit(f"{shlex.join(commands[name])} failed:\n{outcome}")
            else:
                del runs[name]
    return runs


def two_against_one(arguments: str, repeat: int, command: str = "run") -> tuple[Summary, list[str]]:
    """A run on one rank, at the mean speed of two cores; the speed-up on two ranks; and what the
    machine gives two separate copies."""
    alone = ours(arguments, command=command)
    pinned = {core: on_one_core(alone, core) for core in CORES}
    runs = interleave({**pinned, "ranks": ours(arguments, 2, command=command), "copies": side_by_side(alone)}, repeat)
    one = statistics.harmonic_mean([runs[core].median() for core in CORES])
    gains = [one / runs["ranks"].median(), 2 * one / runs["copies"].median()]
    return {**runs[CORES[0]].first, "run_seconds": one}, [f"{gain:.2f}×" for gain in gains]


def print_table(title: str, header: list[str], rows: list[list[object]]) -> None:
    print(f"\n{title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
