#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Usage: report.py PROGRAM FUNCTIONS PAGE_KIB TABLE <COUNTS

Print the instructions a page that code-pages took under plugin.c, and an estimate of a
Cortex-A55's cycles. After that, list so many of the costliest FUNCTIONS of each pass.
The file TABLE gets the same figures in the form of the manual.
"""
import collections
import dataclasses
import re
import subprocess
import sys
from pathlib import Path
from typing import Callable

# A basic block: its address, and the number of its instructions.
Block = tuple[int, int]

WAYS = ("compress", "decompress")
# llvm-mca repeats each block so often, which hides the filling of the pipeline.
ITERATIONS = 10
# It gives a call a latency of 100, and cannot parse the targets that objdump prints.
BRANCH = re.compile(r"(b|bl|blr|br|ret|svc|b\.\w+|[ct]bn?z)\b")
TARGET = re.compile(r"\b[0-9a-f]+ <.*")


@dataclasses.dataclass
class Pass:
    pages: int
    size: int
    runs: collections.Counter[Block]

    def instructions(self) -> float:
        return sum(length * runs for (_, length), runs in self.runs.items()) / self.pages

    def cycles(self, costs: dict[Block, float]) -> float:
        return sum(costs[block] * runs for block, runs in self.runs.items()) / self.pages


def read_passes() -> dict[tuple[str, str], Pass]:
    passes = {}
    runs: collections.Counter[Block] = collections.Counter()
    for word, *fields in map(str.split, sys.stdin):
        if word == "begin":
            runs = collections.Counter()
        elif word == "block":
            runs[int(fields[0]), int(fields[1])] += int(fields[2])
        else:
            passes[fields[0], fields[1]] = Pass(int(fields[2]), int(fields[3]), runs.copy())
    return passes


def disassemble(program: str) -> dict[int, tuple[str, str]]:
    """Return the function and the instruction at each address."""
    command = ["aarch64-linux-gnu-objdump", "-d", "--no-show-raw-insn", program]
    code = {}
    function = ""
    for line in subprocess.check_output(command, text=True).splitlines():
        address, found, instruction = line.partition(":\t")
        if found:
            code[int(address, 16)] = function, instruction
        elif line.endswith(">:"):
            function = line.partition("<")[2][:-2]
    return code


def estimate_cycles(blocks: list[Block], code: dict[int, tuple[str, str]]) -> dict[Block, float]:
    """Return the cycles that each block takes, if it runs in a loop of its own."""
    lines = []
    for address, length in blocks:
        lines.append("# LLVM-MCA-BEGIN")
        for i in range(length):
            instruction = code[address + 4 * i][1]
            lines.append("b ." if BRANCH.match(instruction) else TARGET.sub(".", instruction))
        lines.append("# LLVM-MCA-END")
    command = ["llvm-mca-19", "-mtriple=aarch64", "-mcpu=cortex-a55", f"-iterations={ITERATIONS}",
               "-instruction-info=0", "-resource-pressure=0"]
    output = subprocess.check_output(command, input="\n".join(lines) + "\n", text=True)
    totals = re.findall(r"Total Cycles: +(\d+)", output)
    return {block: int(total) / ITERATIONS for block, total in zip(blocks, totals, strict=True)}


def print_table(passes: dict[tuple[str, str], Pass], costs: dict[Block, float]) -> None:
    print(f"{'':26}{'instructions':>18}{'to zstd':>14}{'A55 estimate to zstd':>22}")
    print(f"{'':20}{'bytes':>6}{'comp':>9}{'decomp':>9}"
          f"{'comp':>7}{'decomp':>7}{'comp':>15}{'decomp':>7}")
    for name in dict.fromkeys(name for name, _ in passes):
        pairs = [(passes[name, way], passes["zstd", way]) for way in WAYS]
        first = pairs[0][0]
        print(f"{name:20}{first.size / first.pages:6.0f}",
              *(f"{own.instructions():9.0f}" for own, _ in pairs),
              *(f"{own.instructions() / zstd.instructions():7.2f}" for own, zstd in pairs),
              " " * 8,
              *(f"{own.cycles(costs) / zstd.cycles(costs):7.2f}" for own, zstd in pairs), sep="")


def manual_table(passes: dict[tuple[str, str], Pass], costs: dict[Block, float], kib: str) -> str:
    def ratios(name: str, figure: Callable[[Pass], float]) -> str:
        if (name, WAYS[0]) not in passes:
            return ""
        return ", ".join(f"{figure(passes[name, way]) / figure(passes['zstd', way]):.2f}"
                         for way in WAYS)

    zstd = [passes["zstd", way] for way in WAYS]
    rows = [["Algorithm", "Bytes", "Instructions", "Without NEON", "Cortex-A55 estimate"]]
    rows += [[f"``{name}``", f"{own.size / zstd[0].size:.2f}", ratios(name, Pass.instructions),
              ratios(f"{name}/scalar", Pass.instructions),
              ratios(name, lambda counts: counts.cycles(costs))]
             for (name, way), own in passes.items()
             if way == WAYS[0] and name != "zstd" and "/" not in name]
    widths = [max(map(len, column)) for column in zip(*rows)]
    rule = ["=" * width for width in widths]
    lines = [" ".join(map(str.ljust, row, widths)).rstrip()
             for row in [rule, rows[0], rule, *rows[1:], rule]]
    first, second = (f"{round(each.instructions(), -3):,.0f}" for each in zstd)
    return "\n".join([
        f".. begin {kib}k", "",
        f"On {zstd[0].pages} pages of {kib} KiB, where zstd takes {first} and {second} "
        "instructions a page:", "", *lines, "", f".. end {kib}k", ""])


def print_profile(counts: Pass, code: dict[int, tuple[str, str]], costs: dict[Block, float],
                  limit: int) -> None:
    functions: dict[str, Pass] = {}
    for block, runs in counts.runs.items():
        empty = Pass(counts.pages, 0, collections.Counter())
        functions.setdefault(code[block[0]][0], empty).runs[block] = runs
    for name in sorted(functions, key=lambda name: -functions[name].instructions())[:limit]:
        print(f"{functions[name].instructions():9.0f}{functions[name].cycles(costs):9.0f}  {name}")


def main() -> None:
    if len(sys.argv) != 5 or not sys.argv[2].isdigit():
        sys.exit(__doc__)
    passes = read_passes()
    if ("zstd", "decompress") not in passes:
        sys.exit("report.py: the counts lack zstd, to which the others are compared")
    code = disassemble(sys.argv[1])
    blocks = sorted({block for each in passes.values() for block in each.runs})
    costs = estimate_cycles(blocks, code)
    print_table(passes, costs)
    Path(sys.argv[4]).write_text(manual_table(passes, costs, sys.argv[3]))
    if int(sys.argv[2]):
        for (name, way), counts in passes.items():
            print(f"\n{name}, {way}: instructions and estimated cycles a page")
            print_profile(counts, code, costs, int(sys.argv[2]))


if __name__ == "__main__":
    main()
