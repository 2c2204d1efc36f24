#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Usage: routes.py RESULTS [PAGE]

Print the RAM that each route takes. Or put the table into PAGE, in the place
of the one that is there.
"""
import re
import sys
from pathlib import Path

from results import NotMeasured, Results, table

KERNELS = ("6.1", "6.12", "newest")
BASELINE = ("stock", "zstd")
TABLE = re.compile(r"(?<=^\.\. make figures-page writes this table\.\n\n)"
                   r"(?:.+\n)*", re.MULTILINE)

# For each route and algorithm, the bytes of RAM for a page.
Costs = dict[tuple[str, str], float]


def read(results: Results) -> dict[str, Costs]:
    """The costs on each kernel, which is known by its version."""
    kernels: dict[str, Costs] = {}
    for kernel in KERNELS:
        for release, route, algorithm, pages, ram in results.lines(
                f"routes/{kernel}"):
            version = ".".join(release.split(".")[:2])
            kernels.setdefault(version, {})[route, algorithm] = (
                int(ram) / int(pages))
    return kernels


def cells(costs: Costs, case: tuple[str, str]) -> list[str]:
    if case not in costs:
        return ["", ""]
    return [f"{costs[case]:.0f}", f"{costs[BASELINE] / costs[case]:.2f}"]


def side_by_side(kernels: dict[str, Costs]) -> str:
    return table(
        ["route", "algorithm", *(title for version in kernels
                                 for title in (f"{version}: bytes", "holds"))],
        ([case[0].replace("stock", "stock zram"), case[1],
          *(cell for costs in kernels.values() for cell in cells(costs, case))]
         for case in max(kernels.values(), key=len)))


def main(arguments: list[str]) -> None:
    if len(arguments) not in (1, 2):
        sys.exit(__doc__)
    try:
        kernels = read(Results(Path(arguments[0])))
    except NotMeasured:
        print("routes.py: not measured", file=sys.stderr)
        return
    if arguments[1:]:
        page = Path(arguments[1])
        text, count = TABLE.subn(side_by_side(kernels), page.read_text())
        if count != 1:
            sys.exit(f"routes.py: {page}: the table's place is not marked")
        page.write_text(text)
        return
    print(side_by_side(kernels))


if __name__ == "__main__":
    main(sys.argv[1:])
