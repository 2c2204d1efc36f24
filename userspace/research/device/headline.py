#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Usage: headline.py MACHINE_RESULTS README CHART

Draw memory held against the time to swap in, as the SVG file CHART. Put it
and then a table of the same figures into the two marked places in README.
"""
import math
import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path
from statistics import geometric_mean, median
from typing import NoReturn

from device_results import read_row
from results import number

# For each device, a figure's value in each run.
Figure = dict[str, list[float]]

LEAST_RUNS = 3
START = "<!-- make device-page writes from here -->\n"
END = "<!-- to here -->\n"
BLOCK = re.compile(f"{START}.*?{END}", re.DOTALL)
# Each device's title and colour.
DEVICES = {"zramdense": ("zdense", "#1d4ed8"),
           "zstd": ("zram, zstd", "#b45309"),
           "lz4": ("zram, lz4", "#475569")}
# Each way to swap in: its row and field in the results, and gnuplot's point.
SWAP_INS = {"a recent page": ("recent", "in_us", 7),
            "idle pages in order": ("idle", "in_order_us", 5),
            "an idle page at random": ("random", "mean", 9)}
CHART_STYLE = """\
set encoding utf8
set terminal svg size 760, 300 noenhanced background 'white' font 'sans,13'
set logscale x
set xtics nomirror (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)
set ytics nomirror 0.5
set border 3
set grid linetype 1 linecolor rgb '#e2e8f0'
set key bottom right reverse Left samplen 1
set xlabel 'microseconds to swap a page in; further left is better'
set ylabel 'memory held once idle (zstd = 1)'
"""


def fail(message: str) -> NoReturn:
    sys.exit(f"headline.py: {message}")


class Machines:
    """The results of some machines, each measured on every device."""

    def __init__(self, directory: Path) -> None:
        self.directory = directory
        self.names = list(read_row(directory, "idle"))

    def runs(self, row: str, field: str, device: str) -> list[list[float]]:
        """For each machine, the value in each run."""
        measured = read_row(self.directory, row)
        runs = [measured.get(name, {}).get(device, {}).get(field, [])
                for name in (measured if row == "recent" else self.names)]
        if min(map(len, runs), default=0) < LEAST_RUNS:
            fail(f"{self.directory / row}: {device} needs {LEAST_RUNS} runs "
                 "on each machine; see Documentation/internals/benchmark.rst")
        return runs

    def time(self, row: str, field: str) -> Figure:
        return {device: over_machines(self.runs(row, field, device))
                for device in DEVICES}

    def density(self, device: str) -> list[list[float]]:
        return [[pages / ram for pages, ram in zip(*machine)]
                for machine in zip(self.runs("idle", "pages", device),
                                   self.runs("idle", "ram", device))]

    def held(self, device: str) -> list[list[float]]:
        """As a ratio to zstd's median run on the same machine."""
        return [[run / median(base) for run in runs] for runs, base in
                zip(self.density(device), self.density("zstd"))]


def over_machines(runs: list[list[float]]) -> list[float]:
    return [geometric_mean(run) for run in zip(*runs)]


def draw(held: Figure, times: dict[str, Figure]) -> bytes:
    """A line for each device, with a point on it for each way to swap in."""
    script, plots = [CHART_STYLE], []
    for device, (title, colour) in DEVICES.items():
        height, paint = median(held[device]), f"linecolor rgb '{colour}'"
        places = [median(times[way][device]) for way in SWAP_INS]
        script += [
            f"set label '{title}' at {max(places)}, {height} offset 1.5, 0 "
            f"textcolor rgb '{colour}'",
            f"${device} <<END",
            *(f"{place} {height} {point}" for place, (_, _, point)
              in zip(places, SWAP_INS.values())), "END"]
        plots += [f"${device} with lines {paint} notitle",
                  f"${device} with points pointtype variable {paint} notitle"]
    plots += [f"NaN with points pointtype {point} linecolor rgb 'black' "
              f"title '{way}'" for way, (_, _, point) in SWAP_INS.items()]
    every = [median(runs) for time in times.values() for runs in time.values()]
    top = max(median(runs) for runs in held.values())
    script.append(f"plot [{min(every) / 1.6}:{max(every) * 2.2}] "
                  f"[0:{top * 1.15}] {', '.join(plots)}\n")
    return subprocess.run(
        ["gnuplot", "--default-settings"], input="\n".join(script).encode(),
        stdout=subprocess.PIPE, check=True).stdout


def table(figures: dict[str, Figure]) -> str:
    rows = [["", *(title for title, _ in DEVICES.values())],
            ["---"] * (len(DEVICES) + 1)]
    rows += [[name, *(f"**{number(median(runs))}** ({number(min(runs))} to "
                      f"{number(max(runs))})" for runs in figure.values())]
             for name, figure in figures.items()]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def main(arguments: list[str]) -> None:
    if len(arguments) != 3:
        sys.exit(__doc__)
    directory, readme, chart = map(Path, arguments)
    machines = Machines(directory)
    held = {device: over_machines(machines.held(device)) for device in DEVICES}
    times = {way: machines.time(row, field)
             for way, (row, field, _) in SWAP_INS.items()}
    each = [median(runs) for runs in machines.held("zramdense")]
    spread = max(held["zramdense"]) / min(held["zramdense"]) - 1
    spread = math.ceil(1000 * spread) / 1000
    processor = (directory / "processor").read_text().strip()
    blocks = [
        textwrap.fill(
            f"Once idle, it holds **{median(held['zramdense']):.2f} times as "
            f"much** as zram with zstd: {min(each):.2f} to {max(each):.2f} "
            f"times from one machine to another, and within {spread:.1%} "
            "from run to run.", 90) + "\n\n"
        "![Memory held against the time to swap in, for zdense and for zram]"
        f"({os.path.relpath(chart, readme.parent)})\n",
        textwrap.fill(
            f"These are means over the memory of {len(each)} machines that "
            "nothing was tuned on. Each figure is the median run, with the "
            "least and the greatest in brackets, in User Mode Linux on "
            f"{processor}.", 90)
        + "\n\n" + table({
            "Memory held once idle (zstd = 1)": held,
            **{f"Swap in {way}, µs": time for way, time in times.items()},
            "Swap out, µs": machines.time("recent", "out_us")})]

    text = readme.read_text(encoding="utf-8")
    if len(BLOCK.findall(text)) != len(blocks):
        fail(f"{readme}: the chart's and the table's places are not marked")
    chart.write_bytes(draw(held, times))
    text = BLOCK.sub(lambda _: f"{START}\n{blocks.pop(0)}\n{END}", text)
    readme.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
