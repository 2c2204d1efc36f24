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
from typing import Callable, Container, Iterator

from results import (DIRECTIONS, MACHINES, NotMeasured, Results, Run, escape,
                     number, section, table)
from targets import targets

CODEC_HEADER = Path(__file__).parents[3] / "module/lib/codec.h"
PAGE = 4096
PEERS = ["zstd-1", "zstd-dict", "lzo-rle", "lz4"]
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
        "Unless a section says otherwise, sizes are bytes and times are "
        "microseconds for a 4 KiB page. The code is then a stock kernel's, "
        "run in userspace: zdense as Kbuild compiles it, and the kernel's "
        "own lz4, lzo-rle and zstd. zstd is level 3, zstd-1 is level 1, and "
        "zstd-dict is level 3 with a dictionary from the training programs. "
        "A name with ``scalar:`` uses no vector code.",
        "A column \"ratio\" divides the one before it by zstd's in the same "
        "run. In a table that starts with zstd's bytes, the other columns "
        "are sizes as ratios to those. So a ratio above 1 is a loss. No "
        "table was trained on a program that is measured here, except Redis.")


def overview(run: Run, leave_out: Container[str] = ()) -> str:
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


def extent(run: Run) -> str:
    return f"{run.row('zstd')['blocks']} pages of {len(run.files())} programs"


def held_out(results: Results) -> str:
    run = results.run("held-out/choices")
    return section(
        "Held-out programs",
        f"``make bench-held-out``, on {extent(run)} that were used neither "
        "to train nor to compare designs.", overview(run),
        ".. image:: chart.svg\n"
        "   :alt: Compressed size against time to compress and decompress\n",
        "Size for each program.",
        sizes_by_file(results.run("held-out/sizes"), "program", PEERS))


def memory(results: Results) -> str:
    run = results["memory"]
    return section(
        "Measuring programs",
        f"``make bench``, on {extent(run)} and sets of files. They were used "
        "to compare designs. The sections below use them too, unless they "
        "name other data.", overview(run),
        f"Without vector code, on {results['scalar'].row('zstd')['blocks']} "
        "of those pages.", overview(results["scalar"]),
        "Size for each program.", sizes_by_file(run, "program", PEERS))


def data(results: Results) -> str:
    return section(
        "Other kinds of data",
        "Size for each kind of generated page. One that zram would keep raw "
        f"counts as {PAGE} bytes. The classifier of ``zdense`` was trained on "
        "these kinds too, from another seed.",
        sizes_by_file(results["data"], "kind", ["lz4"]))


def others(results: Results) -> str:
    run = results["others"]
    return section(
        "Other algorithms",
        "These are userspace builds, zstd included, on "
        f"{run.row('zstd')['blocks']} pages.",
        overview(run, {*results["memory"].algorithms} - {"zstd"}))


def large_pages(results: Results) -> str:
    run = results["16k-times"]
    return section(
        "16 KiB pages",
        "The memory of arm64 programs that ran on such pages. Size for each program.",
        sizes_by_file(results["16k"], "program", PEERS),
        f"Times on {run.row('zstd')['blocks']} of those pages, with warm "
        "caches.", spread("", run), "With cold caches.", spread("cold_", run))


def methods(results: Results) -> str:
    run = results["memory"]
    names = {int(value): name.lower().replace("_", "-")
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
        "For each :doc:`method </format/stream>`: the share of the pages that "
        "it takes, their mean size, the ratio to zstd on those pages, and "
        "what that saves as a share of zstd's size for all pages.",
        table(["algorithm", "method", "pages", "bytes", "ratio", "saves"],
              (row for name in run.ours if name.startswith("zdense")
               for row in rows(name))))


def spread(prefix: str, *runs: Run) -> str:
    """An algorithm's times come from the first run that has it."""
    rows: dict[str, list[str]] = {}
    for run in runs:
        for name in run.algorithms:
            rows.setdefault(name, [name, *(
                number(run.get(name, f"{prefix}{direction}_{field}"))
                for direction in DIRECTIONS
                for field in [*(f"{s}_us" for s in STATISTICS), "ratio"])])
    return table(
        ["algorithm", *(word for direction in DIRECTIONS for word in
                        (direction, *STATISTICS[1:], "ratio"))], rows.values())


def latency(results: Results) -> str:
    runs = results["memory"], results["scalar"]
    return section(
        "Latency",
        "The time for a page in each direction: the mean, the median, the "
        "99th percentile, the worst, and the mean's ratio. With warm caches.",
        spread("", *runs), "With cold caches.", spread("cold_", *runs))


def hard_pages(results: Results) -> str:
    run = results["hard"]
    names = [*run.ours, "zstd"]
    kinds = {escape(file): [file] for file in run.files("hard")}
    kinds["integer arrays"] = run.files("integers")
    kinds["other kinds of data"] = run.files("data")

    def cell(name: str, files: list[str]) -> str:
        return " / ".join(
            number(max(run.get(name, f"{direction}_worst_us", file)
                       for file in files) /
                   run.typical(name, f"{direction}_mean_us"))
            for direction in DIRECTIONS)

    return section(
        "Hard pages",
        "The slowest page of each kind, as a multiple of the algorithm's own "
        "mean on real memory: to compress / to decompress.",
        table(["kind", *names],
              ([kind, *(cell(name, files) for name in names)]
               for kind, files in kinds.items())))


def resources(results: Results) -> str:
    run = results["threads"]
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
        f"thread, and the speed-up with {threads} threads. zstd-dict's "
        "context includes the dictionary and its tables, which zram shares.",
        table(["algorithm", "context", "tables", "compress", "speed-up",
               "decompress", "speed-up"],
              (list(cells(name)) for name in run.algorithms)))


def integers(results: Results) -> str:
    run = results["integers"]
    return section(
        "Integer arrays", "Generated pages of the set ``integers``.",
        overview(run), "Size for each kind.",
        sizes_by_file(run, "kind", ["lz4"]))


def machines(results: Results) -> str:
    names = results["x86-64"].ours
    return section(
        "Other machines",
        "Size as a ratio to zstd, for the same "
        f"{len(results['x86-64'].files())} programs. On arm64 "
        "they did less work.",
        table(["memory", *names], (
            [machine, *(f"{results[run].get(name, 'bytes_ratio'):.3f}"
                        for name in names)]
            for run, machine in MACHINES.items())))


def calgary(results: Results) -> str:
    peers = ["zstd-19", "deflate", "bzip2"]
    return section(
        "The Calgary corpus",
        "Size for each file that ``CALGARY`` named, in blocks of 4 KiB. These "
        "are userspace builds, zstd included.",
        sizes_by_file(results["calgary"], "file", peers),
        "In blocks of 64 KiB.",
        sizes_by_file(results["calgary-64k"], "file", peers))


def zram(results: Results) -> str:
    (release, raw_from), *lines = results.lines("zram")
    rows = {name: [int(word) for word in words] for name, *words in lines}
    return section(
        "In zram",
        "``make bench-zram``: a sample of the pages in a zram device on Debian's "
        f"Linux {release}, as its ``mm_stat`` counts them. zstd, lz4 and "
        "lzo-rle are the kernel's own. zram keeps a page raw from "
        f"{raw_from} bytes up; with that rule ``zdense bench`` gives the very "
        "same sums for zdense's algorithms. RAM includes the allocator's waste.",
        table(["algorithm", "bytes", "ratio", "stored raw", "RAM", "ratio"], (
            [name, f"{coded * PAGE / plain:.0f}",
             f"{coded / rows['zstd'][1]:.3f}", f"{raw * PAGE / plain:.1%}",
             f"{used * PAGE / plain:.0f}", f"{used / rows['zstd'][2]:.3f}"]
            for name, (plain, coded, used, raw) in rows.items())))


def uml(results: Results) -> str:
    run = results.run("uml")
    return section(
        "In a running kernel",
        "``make bench-uml``: timed inside User Mode Linux, which runs "
        f"natively, on {run.row('kernel:zstd')['blocks']} of the pages. "
        "Ratios are to the kernel's own zstd. That kernel's clock ticks "
        "every 0.26 microseconds.", overview(run))


def faults(results: Results) -> str:
    best: dict[str, list[float]] = {}
    for name, *words in results.lines("swap/faults"):
        times = [int(word) / 1000 for word in words]
        best[name] = [min(pair) for pair in zip(times, best.get(name, times))]
    return section(
        "Whole faults",
        "``make bench-swap``: the time for a page, through zram in User Mode "
        f"Linux {results.lines('swap/kernel')[0][0]}. \"Out\" is swapping "
        "it out, and \"in\" the kernel's handling of the fault that brings it "
        "back. \"With the trap\" is \"in\" as the program sees it, including "
        "the entry into the kernel and the return. Those cost far more in "
        "User Mode Linux than on hardware. A same-filled page is never "
        "compressed, so its row shows the cost of all the rest.",
        table(["algorithm", "out", "ratio", "in", "ratio", "with the trap",
               "ratio"], (
            [name, *(number(value) for time, base in zip(times, best["zstd"])
                     for value in (time, time / base))]
            for name, times in best.items())))


def jobs(results: Results) -> str:
    compiles, queries = (results.lines(f"swap/{job}")
                         for job in ("compile", "query"))
    return section(
        "Whole jobs",
        "``make bench-swap``: seconds, and pages swapped in, with half the "
        "RAM that the job wants. That is "
        f"{int(compiles[1][1]) // 1024} MiB for a compile with g++, and "
        f"{int(queries[1][1]) // 1024} MiB for SQLite to load and query a "
        'database. "none" has all the RAM, and no swap. A job is "killed" if '
        'memory runs out, and "slow" if it has to be stopped.',
        table(["algorithm", "compile", "pages", "query", "pages"], (
            [first[0], *first[2:], *second[2:]]
            for first, second in zip(compiles, queries))))


def redis(results: Results) -> str:
    (release, ram), *lines = results.lines("redis")
    held = {name: (int(records), int(size)) for name, records, size in lines}
    return section(
        "How much fits",
        "``make bench-redis``: what Redis holds before the kernel kills it or "
        f"it stalls for a minute, in User Mode Linux {release} with {ram} MiB "
        "of RAM and zram swap. Each figure is of one run, and the next may "
        "differ by several percent. "
        "Redis is one of the training programs, but the tables saw it with "
        "other data and commands. Here a ratio above 1 is a gain.",
        table(["algorithm", "records", "MiB held", "ratio"], (
            [name, str(records), f"{size / 2**20:.0f}",
             f"{records / held['zstd'][0]:.2f}"]
            for name, (records, size) in held.items())))


SECTIONS: list[Callable[[Results], str]] = [
    introduction, held_out, memory, data, faults, jobs, redis, zram, methods,
    latency, large_pages, hard_pages, resources, uml, others, integers,
    machines, calgary]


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
