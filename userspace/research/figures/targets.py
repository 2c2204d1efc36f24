# SPDX-License-Identifier: GPL-2.0-only
"""The project's targets, each beside the figure that was measured."""
import dataclasses
from functools import partial
from typing import Callable, Iterator, Optional

from results import DIRECTIONS, MACHINES, NotMeasured, Results, section, table

Measure = Callable[[str, Results], float]
# A limit, or a limit and a lower figure that is worth aiming at.
Limit = float | tuple[float, float]


@dataclasses.dataclass
class Target:
    what: str
    limit: Limit
    measure: Measure
    strict: bool = False

    def cells(self, name: str, results: Results) -> list[str]:
        limit, aim = (self.limit if isinstance(self.limit, tuple)
                      else (self.limit, None))
        cells = [name, self.what, f"{'<' if self.strict else '<='} {limit:.3g}",
                 "" if aim is None else f"{aim:g}"]
        try:
            value = self.measure(name, results)
        except NotMeasured:
            return [*cells, "", "not measured"]
        if value > limit or value == limit and self.strict:
            verdict = "**missed**"
        else:
            verdict = "aim met" if aim is not None and value <= aim else "met"
        return [*cells, f"{value:.{3 if value < 2 else 1}f}", verdict]


def ratio(run: str, peer: str, field: str, name: str, results: Results,
          prefix: str = "") -> float:
    return results[run].ratio(prefix + name, peer, field)


def size(what: str, run: str, limit: Limit, peer: str = "zstd",
         strict: bool = False) -> Target:
    return Target(f"{what}: bytes / {peer}", limit,
                  partial(ratio, run, peer, "coded_bytes"), strict)


def times(what: str, run: str, *limits: Limit, peer: str = "zstd",
          prefix: str = "") -> Iterator[Target]:
    for direction, limit in zip(DIRECTIONS, limits):
        yield Target(
            f"{what}: {direction} time / {peer}", limit,
            partial(ratio, run, peer, f"{direction}_mean_us", prefix=prefix))


def cold_decompress(limit: Limit) -> Target:
    return Target("memory: cold decompress time / zstd", limit, partial(
        ratio, "memory", "zstd", "cold_decompress_mean_us"))


def worst_file(run: str, folder: Optional[str], peer: str, name: str,
               results: Results) -> float:
    return max(results[run].ratio(name, peer, "coded_bytes", file)
               for file in results[run].files(folder))


def worst_program(limit: float, peer: str) -> Target:
    return Target(f"worst program: bytes / {peer}", limit,
                  partial(worst_file, "memory", None, peer))


def worst_kinds(limit: float, peer: str) -> Iterator[Target]:
    for run in "data", "integers", "hard":
        yield Target(f"worst kind of {run}: bytes / {peer}", limit,
                     partial(worst_file, run, run, peer))


def worst_page(direction: str, name: str, results: Results) -> float:
    memory, hard = results["memory"], results["hard"]
    worst, mean = f"{direction}_worst_us", f"{direction}_mean_us"
    return max(memory.get(name, worst) / memory.get(name, mean),
               hard.get(name, worst) / hard.typical(name, mean))


def random_page(direction: str, statistic: str, name: str,
                results: Results) -> float:
    hard = results["hard"]
    return (hard.get(name, f"{direction}_mean_us", "random") /
            hard.typical(name, f"{direction}_{statistic}_us"))


def large_blocks(direction: str, name: str, results: Results) -> float:
    field = f"{direction}_mean_us"
    return (results["64k"].get(name, field) / 16 /
            results["memory"].get(name, field))


def kib(field: str, name: str, results: Results) -> float:
    return results["memory"].get(name, field) / 1024


def all_tables_kib(_: str, results: Results) -> float:
    return int(results.lines("native/table-bytes")[0][0]) / 1024


def bounds(worst: float, context_kib: int) -> Iterator[Target]:
    """What every algorithm is held to."""
    for direction in DIRECTIONS:
        yield Target(f"worst page / mean, {direction}", worst,
                     partial(worst_page, direction))
        yield Target(f"time a byte, 64 KiB / 4 KiB, {direction}", 2,
                     partial(large_blocks, direction))
    yield Target("random page / median page, compress", 1,
                 partial(random_page, "compress", "p50"))
    yield Target("context, KiB", context_kib, partial(kib, "context_bytes"))


def other_machines() -> Iterator[Target]:
    for run, machine in list(MACHINES.items())[1:]:
        yield size(machine, run, 1, strict=True)


TARGETS = {
    "zdense-fast": [
        size("memory", "memory", (0.97, 0.90)),
        *times("memory", "memory", (0.45, 0.33), (0.55, 0.35)),
        cold_decompress((0.55, 0.35)),
        *times("scalar", "scalar", (0.60, 0.45), (0.70, 0.50), prefix="scalar:"),
        size("16 KiB pages", "16k", (1.03, 0.95)),
        *times("16 KiB pages", "16k-times", (0.5, 0.4), (0.6, 0.45)),
        worst_program(1.02, "lz4"),
        *worst_kinds(1.02, "lz4"),
        *(Target(f"random page / mean, {direction}", 1 / 3,
                 partial(random_page, direction, "mean"))
          for direction in DIRECTIONS),
        *bounds(worst=3, context_kib=24),
        Target("tables, KiB", 24, partial(kib, "table_bytes")),
    ],
    "zdense": [
        size("memory", "memory", (0.80, 0.76)),
        *times("memory", "memory", (0.85, 0.7), (1.05, 0.8)),
        cold_decompress(2),
        *times("scalar", "scalar", (1.25, 1.0), (1.5, 1.1), prefix="scalar:"),
        size("16 KiB pages", "16k", (0.83, 0.79)),
        *times("16 KiB pages", "16k-times", (1.0, 0.8), (1.35, 1.0)),
        size("Calgary, 64 KiB", "calgary-64k", (1.0, 0.95)),
        worst_program(1.02, "zstd"),
        *worst_kinds(1.02, "zstd"),
        *other_machines(),
        *bounds(worst=5, context_kib=64),
        Target("tables of all algorithms, KiB", 320, all_tables_kib),
    ],
    "zdense-max": [
        size("memory", "memory", 0.72),
        *times("memory", "memory", 15, 8),
        size("16 KiB pages", "16k", 1, strict=True),
        size("Calgary pages", "calgary", 1, "zstd-19", strict=True),
        worst_program(1, "zstd"),
        *other_machines(),
        *bounds(worst=5, context_kib=128),
    ],
    "bwt-rans": [
        size("memory", "memory", 0.88),
        *times("memory", "memory", 4, 4),
        size("Calgary, 64 KiB", "calgary-64k", 1, "bzip2"),
        *bounds(worst=5, context_kib=64),
    ],
    "csn2": [
        size("memory", "memory", 1.10, "lz4"),
        *times("memory", "memory", 2, 3, peer="lz4"),
        size("integers", "integers", 0.55),
        *times("integers", "integers", 0.5, 0.5),
        *bounds(worst=5, context_kib=64),
    ],
}


def targets(results: Results) -> str:
    return section("Targets", table(
        ["algorithm", "figure", "target", "aim", "measured", "verdict"],
        (target.cells(name, results)
         for name, its_targets in TARGETS.items() for target in its_targets)))
