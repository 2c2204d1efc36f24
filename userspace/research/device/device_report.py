#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Usage: device_report.py MACHINE_RESULTS JOB_RESULTS [ROW,...|PAGE.rst]

Print the swap devices' figures, and then how they compare with the targets.
Or print only some rows, of which "recent" and "jobs" are two. Whatever was
not measured is left out. Or replace the sections of PAGE that were measured.
"""
import math
import re
import sys
from operator import itemgetter
from pathlib import Path
from statistics import geometric_mean, median
from typing import Callable, Iterator

from device_results import read_row
from results import number, section, table

Figures = dict[str, float]
# By machine or job, and then by device.
Runs = dict[str, dict[str, Figures]]
Ratios = dict[str, dict[str, float]]

PEERS = ("lz4", "zstd")
HARDWARE_TRAP_US = 1
# What must be met, and what is aimed at.
TARGETS = {
    "held once idle": (1.95, 2.2),
    "filled before the kill": (1.75, 2.0),
    "worst job": (1.05, 0.9),
    "worst job, trap at 1 us": (1.05, 0.9),
    "jobs' mean": (0.75, 0.5),
    "jobs' mean, trap at 1 us": (0.75, 0.5),
    "read in order": (3, 1.5),
    "RAM after freed-pages": (1.15, 1.05),
    "RAM after freed-runs": (1.15, 1.05),
}
SECTION_START = re.compile(r"(?<=\n\n)(?=\w.*\n=+\n)")
# For each target and device, the figure, and what it was taken over.
summary: dict[str, dict[str, tuple[float, int]]] = {}


def read(results: Path, row: str) -> Runs:
    """Each figure is the median of its runs."""
    return {name: {device: {field: median(values)
                            for field, values in repeats.items()}
                   for device, repeats in devices.items()}
            for name, devices in read_row(results, row).items()}


def each(runs: Runs) -> Iterator[tuple[str, str, Figures]]:
    for name, devices in runs.items():
        for device, figures in devices.items():
            yield name, device, figures


def summarise(target: str, ratios: Ratios,
              combine: Callable[[list[float]], float] = geometric_mean
              ) -> None:
    for device, by_name in ratios.items():
        if device.startswith("zramdense"):
            summary.setdefault(target, {})[device] = (
                combine(list(by_name.values())), len(by_name))


def compare(runs: Runs, measure: Callable[[Figures], float],
            peers: tuple[str, ...] = ("zstd",)) -> Ratios:
    """By device and name, the measure over the least of the peers'."""
    ratios: Ratios = {}
    for name, device, figures in each(runs):
        if all(peer in runs[name] for peer in peers):
            best = min(measure(runs[name][peer]) for peer in peers)
            if 0 < best < math.inf and measure(figures) > 0:
                ratios.setdefault(device, {})[name] = measure(figures) / best
    return ratios


def cell(ratios: Ratios, name: str, device: str) -> str:
    ratio = ratios.get(device, {}).get(name)
    return "" if ratio is None else f"{ratio:.2f}"


def idle(runs: Runs) -> str:
    held = compare(runs, lambda run: run["pages"] / run["ram"])
    in_order = compare(runs, lambda run: run["in_order_us"])
    summarise("held once idle", held)
    summarise("read in order", in_order)
    return section("Once idle", table(
        ["machine", "device", "RAM a page", "holds", "by mm_stat",
         "packing, s", "read in order, us", "ratio"],
        ([name, device, f"{run['ram'] / run['pages']:.0f}",
          cell(held, name, device), f"{run['reported'] / run['pages']:.0f}",
          f"{run['packing_s']:.1f}", number(run["in_order_us"]),
          cell(in_order, name, device)]
         for name, device, run in each(runs))))


def random(runs: Runs) -> str:
    fields = ("mean", "p10", "p50", "p90", "p99", "p100")
    return section("A cold read in random order, in us", table(
        ["machine", "device", *fields],
        ([name, device, *(number(run[field]) for field in fields)]
         for name, device, run in each(runs))))


def recent(runs: Runs) -> str:
    ways = {field: compare(runs, itemgetter(field), ("lz4",))
            for field in ("out_us", "in_us")}
    return section("A page that has just left", table(
        ["device", "out, us", "to lz4", "in, us", "to lz4"],
        ([device, *(text for field, ratios in ways.items() for text in
                    (number(run[field]), cell(ratios, name, device)))]
         for name, device, run in each(runs))))


def fill(runs: Runs) -> str:
    filled = compare(runs, lambda run: run["pages"])
    summarise("filled before the kill", filled)
    return section("Filled before the kill", table(
        ["machine", "device", "MiB", "ratio", "seconds", "last stall, s"],
        ([name, device, f"{run['pages'] / 256:.0f}",
          cell(filled, name, device), number(run["seconds"]),
          number(run["stalled_s"])] for name, device, run in each(runs))))


def freed(row: str, runs: Runs, afresh: Runs) -> str:
    ratios: Ratios = {}
    lines = []
    for name, device, run in each(runs):
        if device in afresh.get(name, {}):
            after, fresh = (figures["ram"] / figures["pages"]
                            for figures in (run, afresh[name][device]))
            ratios.setdefault(device, {})[name] = after / fresh
            lines.append([name, device, f"{after:.0f}", f"{fresh:.0f}",
                          cell(ratios, name, device)])
    summarise(f"RAM after {row}", ratios)
    return section(f"With half freed, in {row.split('-')[1]}", table(
        ["machine", "device", "RAM a page", "afresh", "ratio"], lines))


def seconds(run: Figures) -> float:
    return math.inf if "killed" in run or "slow" in run else run["seconds"]


def on_hardware(run: Figures) -> float:
    """On a busy host the trap's cost swings, and this may not be positive."""
    return (seconds(run)
            - run["faults"] * (run["trap_us"] - HARDWARE_TRAP_US) / 1e6)


def jobs(runs: Runs) -> str:
    ways = {"": compare(runs, seconds, PEERS),
            ", trap at 1 us": compare(runs, on_hardware, PEERS)}
    for way, ratios in ways.items():
        summarise(f"worst job{way}", ratios, max)
        summarise(f"jobs' mean{way}", ratios)
    measured, adjusted = ways.values()

    def line(name: str, device: str, run: Figures) -> list[str]:
        times = [outcome for outcome in ("killed", "slow") if outcome in run]
        return [name, device, f"{run.get('ram', run.get('peak')) or 0:.0f}",
                *(f"{run[count]:.0f}" for count in ("in", "out", "faults")),
                number(run["trap_us"]),
                *(times + ["", "", ""] if times else [
                    number(seconds(run)), cell(measured, name, device),
                    number(on_hardware(run)) if on_hardware(run) > 0
                    else "host busy", cell(adjusted, name, device)])]

    return section("Jobs in half their RAM", table(
        ["job", "device", "KiB", "in", "out", "faults", "trap, us",
         "seconds", "ratio", "trap at 1 us", "ratio"],
        (line(*run) for run in each(runs))))


def verdict(value: float, must: float, aim: float) -> str:
    sign = 1 if aim > must else -1
    if sign * value >= sign * aim:
        return "aim met"
    return "met" if sign * value >= sign * must else "**missed**"


def targets() -> str:
    return section("Targets", table(
        ["", "device", "cases", "ratio", "must", "aim", ""],
        ([target, device, str(cases), f"{value:.2f}", str(must), str(aim),
          verdict(value, must, aim)]
         for target, (must, aim) in TARGETS.items()
         for device, (value, cases) in summary.get(target, {}).items())))


def update(page: Path, measured: list[str]) -> None:
    """A whole run is long, so a part may be measured by itself."""
    heading, *old = SECTION_START.split(page.read_text())
    sections, new = ({text.partition("\n")[0]: text for text in texts}
                     for texts in (old, measured))
    for title in sections:
        if title not in new:
            print(f"{page}: not measured, so kept: {title}", file=sys.stderr)
    page.write_text(heading + "\n".join(
        text.rstrip() + "\n" for text in (sections | new).values()))


def main(arguments: list[str]) -> None:
    if len(arguments) not in (2, 3):
        sys.exit(__doc__)
    machines = Path(arguments[0])
    sections: dict[str, Callable[[Runs], str]] = {
        "idle": idle, "recent": recent, "random": random, "fill": fill,
        "freed-pages": lambda runs: freed(
            "freed-pages", runs, read(machines, "afresh-pages")),
        "freed-runs": lambda runs: freed(
            "freed-runs", runs, read(machines, "afresh-runs")),
        "jobs": jobs}
    choice = "".join(arguments[2:])
    is_page = choice.endswith(".rst")
    wanted = not is_page and choice.replace(",", " ").split() or list(sections)
    texts = []
    for row, show in sections.items():
        runs = (read(Path(arguments[1]), "") if row == "jobs"
                else read(machines, row))
        if runs and row in wanted:
            texts.append(show(runs))
    if is_page:
        update(Path(choice), texts)
    else:
        print(*texts, *([targets()] if summary else []), sep="\n")


if __name__ == "__main__":
    main(sys.argv[1:])
