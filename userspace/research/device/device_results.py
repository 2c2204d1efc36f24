# SPDX-License-Identifier: GPL-2.0-only
"""Reads what the benchmarks of the swap device leave."""
from pathlib import Path

# Each field's value in each run.
Repeats = dict[str, list[float]]
# By machine or job, and then by device.
Row = dict[str, dict[str, Repeats]]


def read_faults(path: Path) -> Row:
    """The pages are drawn from all the machines, which count as one."""
    if not path.exists():
        return {}
    devices: dict[str, Repeats] = {}
    for device, *times in map(str.split, path.read_text().splitlines()):
        for field, ns in zip(("out_us", "in_us"), times):
            devices.setdefault(device, {}).setdefault(field, []).append(
                int(ns) / 1000)
    return {"all": devices}


def read_row(results: Path, name: str) -> Row:
    if name == "recent":
        return read_faults(results / name / "faults")
    row: Row = {}
    for path in sorted((results / name).glob("*/[!.]*")):
        repeats = row.setdefault(path.parent.name, {})[path.name] = {}
        for word in path.read_text().split():
            field, value = word.split("=")
            repeats.setdefault(field, []).append(float(value))
    return row
