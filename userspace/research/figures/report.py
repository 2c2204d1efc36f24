#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Usage: report.py RESULTS [SECTION]...

Print the figures in the directory RESULTS as a page of reStructuredText, or
only the named sections. Whatever was not measured is left out. The section
"targets" is not part of the page.
"""
import re
import sys
from pathlib import Path
from typing import Callable, Iterator, Sequence

from results import (DIRECTIONS, MACHINES, NotMeasured, Results, Run, escape,
                     number, section, table)
from targets import targets

CODEC_HEADER = Path(__file__).parents[3] / "module/lib/codec.h"
PAGE = 4096
STATISTICS = ("mean", "p50", "p99", "worst")


def introduction(results: Results) -> str:
    run = results["memory"]
    return ".. SPDX-License-Identifier: GPL-2.0-only\n\n=======\n" + section(
        "Figures",
        "``make figures`` writes this page; "
        ":doc:`benchmark` gives the method. "
        f"Processor: {escape(run.about['processor'])}, "
        f"{'with' if run.about['vector'] else 'without'} AVX2. "
        f"Machine: {' '.join(results.lines('native/machine')[0])}.",
        "Sizes are bytes and times are microseconds, for a 4 KiB page. zstd "
        "is level 3, and ratios are to it in the same run. A name with "
        "``scalar:`` uses no vector code. The tables were not trained on any "
        "program that is measured here, unless a section says so.",
        ".. image:: chart.svg\n"
        "   :alt: Compressed size against time to compress and decompress\n")


def overview(run: Run, leave_out: Sequence[str] = ()) -> str:
    return table(
        ["algorithm", "bytes", "ratio", "stored raw",
         "compress", "ratio", "decompress", "ratio"],
        ([name, f"{row['bytes_per_block']:.0f}", f"{row['bytes_ratio']:.3f}",
          f"{row['raw_blocks'] / row['blocks']:.1%}",
          *(number(row[f"{direction}_{field}"]) for direction in DIRECTIONS
            for field in ("mean_us", "ratio"))]
         for name in run.algorithms if name not in leave_out
         for row in [run.row(name)]))


def sizes_by_file(run: Run, title: str, peers: list[str]) -> str:
    names = run.ours + peers
    return table([title, "zstd, bytes", *names], (
        [escape(file or "all"),
         f"{run.get('zstd', 'bytes_per_block', file):.0f}",
         *(f"{run.get(name, 'bytes_ratio', file):.3f}" for name in names)]
        for file in [*run.files(), None]))


def memory(results: Results) -> str:
    run = results["memory"]
    return section(
        "Real memory",
        f"``make bench``, on {run.row('zstd')['blocks']} pages of "
        f"{len(run.files())} programs and sets of files.", overview(run),
        "Size for each program; a ratio above 1 is a loss.",
        sizes_by_file(run, "program", ["zstd-19", "lz4"]),
        "The other algorithms, on "
        f"{results['others'].row('zstd')['blocks']} of those pages.",
        overview(results["others"], run.algorithms))


def methods(results: Results) -> str:
    run = results["memory"]
    # The report keeps the names under which the mixer's methods were released.
    names = {int(value): name.lower().replace("_", "-").replace("mixer", "adaptive")
             for name, value in re.findall(r"ZD_METHOD_(\w+) = (\d+)", CODEC_HEADER.read_text())}

    def rows(name: str) -> Iterator[list[str]]:
        whole = run.row(name)
        for part in whole["methods"]:
            saved = part["baseline_bytes"] - part["coded_bytes"]
            yield [name, names[part["method"]],
                   f"{part['blocks'] / whole['blocks']:.1%}",
                   f"{part['coded_bytes'] / part['blocks']:.0f}",
                   f"{part['coded_bytes'] / part['baseline_bytes']:.3f}",
                   f"{saved / run.get('zstd', 'coded_bytes'):.1%}"]

    return section(
        "Methods",
        "The pages that each method takes, its ratio to zstd on those pages, "
        "and how much of zstd's size on all pages that saves.",
        table(["algorithm", "method", "pages", "bytes", "ratio", "saves"],
              (row for name in run.ours if name.startswith("zdense")
               for row in rows(name))))


def spread(run: Run, prefix: str) -> str:
    return table(
        ["algorithm", *(word for direction in DIRECTIONS for word in
                        (direction, *STATISTICS[1:], "ratio"))],
        ([name, *(number(run.get(name, f"{prefix}{direction}_{field}"))
                  for direction in DIRECTIONS
                  for field in [*(f"{s}_us" for s in STATISTICS), "ratio"])]
         for name in run.algorithms))


def latency(results: Results) -> str:
    run = results["memory"]
    return section("Latency", "With warm caches; the mean comes first.",
                   spread(run, ""), "With cold caches.", spread(run, "cold_"))


def hard_pages(results: Results) -> str:
    run = results["hard"]
    names = [*run.ours, "zstd"]

    def cell(name: str, file: str) -> str:
        return " / ".join(
            number(run.get(name, f"{direction}_worst_us", file) /
                   run.typical(name, f"{direction}_mean_us"))
            for direction in DIRECTIONS)

    return section(
        "Hard pages",
        "The slowest page of each kind, as a multiple of the algorithm's own "
        "mean on real memory: to compress / to decompress.",
        table(["kind", *names],
              ([escape(file), *(cell(name, file) for name in names)]
               for file in run.files("hard"))))


def resources(results: Results) -> str:
    run = results["memory"]
    threads = max(int(field.split("_")[-1]) for field in run.row("zstd")
                  if "_threads_" in field)

    def cells(name: str) -> Iterator[str]:
        row = run.row(name)
        yield name
        for size in row["context_bytes"], row["table_bytes"]:
            yield "" if size is None else f"{size / 1024:.0f}"
        for direction in DIRECTIONS:
            alone = row[f"{direction}_mb_s_threads_1"]
            together = row[f"{direction}_mb_s_threads_{threads}"]
            yield from (number(alone), f"{together / alone:.2f}")

    return section(
        "Memory and threads",
        "KiB of context for each CPU and of shared tables; MB/s with one "
        f"thread, and the speed-up with {threads}.",
        table(["algorithm", "context", "tables", "compress", "speed-up",
               "decompress", "speed-up"],
              (list(cells(name)) for name in run.algorithms
               if ":" not in name)))


def integers(results: Results) -> str:
    run = results["integers"]
    return section("Integer arrays", overview(run),
                   sizes_by_file(run, "kind", ["lz4"]))


def machines(results: Results) -> str:
    names = results["x86-64"].ours
    return section(
        "Other machines",
        "Size as a ratio to zstd. The last row is of all the programs; the "
        f"others are of the same {len(results['x86-64'].files())}. A "
        "stand-in is x86-64 memory with its pointers rewritten.",
        table(["memory", *names], (
            [machine, *(f"{results[run].get(name, 'bytes_ratio'):.3f}"
                        for name in names)]
            for run, machine in MACHINES.items())))


def calgary(results: Results) -> str:
    peers = ["zstd-19", "deflate", "bzip2"]
    return section(
        "The Calgary corpus",
        "These files, given as ``CALGARY``, in pages.",
        sizes_by_file(results["calgary"], "file", peers),
        "In blocks of 64 KiB.",
        sizes_by_file(results["calgary-64k"], "file", peers))


def zram(results: Results) -> str:
    (release, raw_from), *lines = results.lines("zram")
    rows = {name: [int(word) for word in words] for name, *words in lines}
    return section(
        "In zram",
        "``make bench-zram``: the same pages in a zram device on Debian's "
        f"Linux {release}, as its ``mm_stat`` counts them. zstd, lz4 and "
        "lzo-rle are the kernel's own. zram keeps a page raw from "
        f"{raw_from} bytes up; with that rule ``zdense bench`` gives the very "
        "same sums for our algorithms. RAM includes the allocator's waste.",
        table(["algorithm", "bytes", "ratio", "stored raw", "RAM", "ratio"], (
            [name, f"{coded * PAGE / plain:.0f}",
             f"{coded / rows['zstd'][1]:.3f}", f"{raw * PAGE / plain:.1%}",
             f"{used * PAGE / plain:.0f}", f"{used / rows['zstd'][2]:.3f}"]
            for name, (plain, coded, used, raw) in rows.items())))


def uml(results: Results) -> str:
    run = Run(results.directory / "uml.json")
    return section(
        "In the kernel",
        "``make bench-uml``: timed inside User-Mode Linux, which runs "
        f"natively, on {run.row('kernel:zstd')['blocks']} of the pages. "
        "Ratios are to the kernel's own zstd. That kernel has no vector "
        "code, and its clock ticks every 0.26 microseconds.", overview(run))


def redis(results: Results) -> str:
    (release, ram), *lines = results.lines("redis")
    held = {name: (int(records), int(size)) for name, records, size in lines}
    return section(
        "End to end",
        "``make bench-redis``: what Redis holds before the kernel kills it, "
        f"in User-Mode Linux {release} with {ram} MiB of RAM and zram swap. "
        "Redis is one of the training programs, there with other data and "
        "commands.",
        table(["algorithm", "records", "MiB held", "ratio"], (
            [name, str(records), f"{size / 2**20:.0f}",
             f"{records / held['zstd'][0]:.2f}"]
            for name, (records, size) in held.items())))


SECTIONS: list[Callable[[Results], str]] = [
    introduction, memory, redis, zram, methods, latency, hard_pages,
    resources, uml, integers, machines, calgary]


def main(arguments: list[str]) -> None:
    known = {write.__name__: write for write in [*SECTIONS, targets]}
    if not arguments or not known.keys() >= set(arguments[1:]):
        sys.exit(f"{__doc__}\nSections: {' '.join(known)}")
    if not Path(arguments[0]).is_dir():
        sys.exit(f"report.py: {arguments[0]}: no results; run make bench")
    results = Results(Path(arguments[0]))
    parts = []
    for name in arguments[1:] or [write.__name__ for write in SECTIONS]:
        try:
            parts.append(known[name](results))
        except NotMeasured:
            print(f"report.py: {name}: not measured", file=sys.stderr)
    print("\n".join(parts), end="")


if __name__ == "__main__":
    main(sys.argv[1:])
