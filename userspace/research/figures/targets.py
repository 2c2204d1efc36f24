# SPDX-License-Identifier: GPL-2.0-only
"""The project's targets, each beside the figure that was measured."""
import dataclasses
from functools import partial
from typing import Callable, Iterator

from results import DIRECTIONS, MACHINES, NotMeasured, Results, section, table

# Algorithm, run, peer, and the limits on bytes and on the time each way.
RATIOS = (
    ("zdense", "memory", "zstd", 0.82, 1.0, 1.5),
    ("zdense-max", "memory", "zstd", 0.72, 15, 8),
    ("bwt-rans", "memory", "zstd", 0.88, 4, 4),
    ("csn2", "memory", "lz4", 1.10, 2, 3),
    ("csn2", "integers", "zstd", 0.55, 0.5, 0.5),
)
CONTEXT_KIB = {"zdense": 64, "zdense-max": 128, "bwt-rans": 64, "csn2": 64}
WORST_PROGRAM = {"zdense": 1.03, "zdense-max": 1.0}


@dataclasses.dataclass
class Target:
    what: str
    limit: float
    measure: Callable[[Results], float]
    strict: bool = False

    def cells(self, results: Results) -> list[str]:
        limit = f"{'<' if self.strict else '<='} {self.limit:g}"
        try:
            value = self.measure(results)
        except NotMeasured:
            return [self.what, limit, "", "not measured"]
        met = value < self.limit or value == self.limit and not self.strict
        return [self.what, limit, f"{value:.{3 if value < 2 else 1}f}",
                "met" if met else "**missed**"]


def ratio(name: str, run: str, peer: str, field: str,
          results: Results) -> float:
    return results[run].ratio(name, peer, field)


def worst_program(name: str, results: Results) -> float:
    run = results["memory"]
    return max(run.get(name, "bytes_ratio", file) for file in run.files())


def worst_page(name: str, direction: str, results: Results) -> float:
    memory, hard = results["memory"], results["hard"]
    worst, mean = f"{direction}_worst_us", f"{direction}_mean_us"
    return max(memory.get(name, worst) / memory.get(name, mean),
               hard.get(name, worst) / hard.typical(name, mean))


def random_page(name: str, results: Results) -> float:
    hard = results["hard"]
    return (hard.get(name, "compress_mean_us", "random") /
            hard.typical(name, "compress_p50_us"))


def large_blocks(name: str, direction: str, results: Results) -> float:
    field = f"{direction}_mean_us"
    return (results["64k"].get(name, field) / 16 /
            results["memory"].get(name, field))


def context_kib(name: str, results: Results) -> float:
    return results["memory"].get(name, "context_bytes") / 1024


def table_kib(results: Results) -> float:
    return int(results.lines("native/table-bytes")[0][0]) / 1024


def targets_of(name: str) -> Iterator[Target]:
    for algorithm, run, peer, size, *times in RATIOS:
        if algorithm != name:
            continue
        to_peer = partial(ratio, name, run, peer)
        yield Target(f"{run}: bytes / {peer}", size,
                     partial(to_peer, "coded_bytes"))
        for direction, limit in zip(DIRECTIONS, times):
            yield Target(f"{run}: {direction} time / {peer}", limit,
                         partial(to_peer, f"{direction}_mean_us"))
    for direction in DIRECTIONS:
        yield Target(f"worst page / mean, {direction}", 5,
                     partial(worst_page, name, direction))
        yield Target(f"time a byte, 64 KiB / 4 KiB, {direction}", 2,
                     partial(large_blocks, name, direction))
    yield Target("random page / median page, compress", 1,
                 partial(random_page, name))
    yield Target("context, KiB", CONTEXT_KIB[name], partial(context_kib, name))

    if name in WORST_PROGRAM:
        yield Target("worst program: bytes / zstd", WORST_PROGRAM[name],
                     partial(worst_program, name))
        for run, machine in list(MACHINES.items())[1:]:
            yield Target(f"{machine}: bytes / zstd", 1,
                         partial(ratio, name, run, "zstd", "coded_bytes"),
                         strict=True)
    if name == "zdense":
        yield Target("cold decompress time / zstd", 2, partial(
            ratio, name, "memory", "zstd", "cold_decompress_mean_us"))
        yield Target("tables of all algorithms, KiB", 256, table_kib)
    if name == "zdense-max":
        yield Target("Calgary pages: bytes / zstd-19", 1, partial(
            ratio, name, "calgary", "zstd-19", "coded_bytes"), strict=True)
    if name == "bwt-rans":
        yield Target("Calgary, 64 KiB: bytes / bzip2", 1, partial(
            ratio, name, "calgary-64k", "bzip2", "coded_bytes"))


def targets(results: Results) -> str:
    return section("Targets", table(
        ["algorithm", "figure", "target", "measured", "verdict"],
        ([name, *target.cells(results)]
         for name in CONTEXT_KIB for target in targets_of(name))))
