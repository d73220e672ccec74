"""Draws the figures with gnuplot."""

import subprocess
from pathlib import Path
from typing import Any

COLOURS = ["#0b62a4", "#e69f00", "#009e73", "#cc79a7", "#8c8c8c", "#56b4e9"]


def quoted(text: object) -> str:
    return "'" + " ".join(str(text).splitlines()).replace("'", "''") + "'"


def series(styles: list[str], titles: list[str], columns: list[list[str]]) -> str:
    plots = (
        f"'-' {style} linecolor {quoted(COLOURS[number % len(COLOURS)])} title {quoted(title)}"
        for number, (style, title) in enumerate(zip(styles, titles))
    )
    return "plot " + ", ".join(plots) + "\n" + "".join("\n".join(rows) + "\ne\n" for rows in columns)


def devstone_panel(costs: dict[str, dict[str, float]]) -> str:
    names = list(dict.fromkeys(name for figures in costs.values() for name in figures))
    rows = [[f'"{model}" {1e3 / figures[name] if name in figures else 0}' for model, figures in costs.items()] for name in names]
    return (
        "set title 'DEVStone on one rank'; set ylabel 'million transitions a second'\n"
        "set style histogram clustered gap 1; set style fill solid; set yrange [0:*]; set xtics font ',10'\n"
        + series(["using 2:xtic(1) with histograms"] * len(names), names, rows)
    )


def scaling_panel(speed_ups: dict[str, dict[Any, float]]) -> str:
    rows = [[f"{ranks} {figure}" for ranks, figure in figures.items()] for figures in speed_ups.values()]
    ideal = [f"{ranks} {ranks}" for ranks in next(iter(speed_ups.values()))]
    styles = ["with linespoints pointtype 7 pointsize 0.6 linewidth 2"] * len(rows) + ["with lines dashtype 2"]
    return (
        "set title 'Scaling on a simulated cluster'; set xlabel 'ranks'; set ylabel 'speed-up'\n"
        "set logscale xy 4; set autoscale xy; set xtics auto; set key top left Left reverse\n"
        + series(styles, [*speed_ups, "ideal"], [*rows, ideal])
    )


def draw(figures: dict[str, Any], path: Path) -> None:
    makers = {"devstone": devstone_panel, "simulated": scaling_panel}
    panels = [make(figures[suite]) for suite, make in makers.items() if suite in figures]
    if not panels:
        raise SystemExit("--plot needs the devstone or the simulated suite")
    script = (
        f"set terminal svg size {560 * len(panels)},400 font 'sans-serif,12' noenhanced background 'white'\n"
        f"set output {quoted(path)}; set multiplot layout 1,{len(panels)}\n"
        "set border 3; set tics nomirror; set grid ytics; set key font ',10'\n" + "".join(panels) + "unset multiplot\n"
    )
    subprocess.run(["gnuplot"], input=script, text=True, check=True)
