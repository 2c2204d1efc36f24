#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Usage: stack_depth.py MODULE_DIR

Check the modules' use of the stack, and print the deepest call chains, as TAP.
MODULE_DIR is the output of "make guest-KERNEL", in which GCC has left each
object's call graph and frame sizes, or that of "make clang-KERNEL" for arm64.
Clang gives only the sizes, so there the calls are read from the machine code.
"""
import dataclasses
import functools
import re
import subprocess
import sys
from pathlib import Path
from typing import Iterator

FRAME_LIMIT = 512
CHAIN_LIMIT = 2048
ENTRIES = ("zdense_compress", "zdense_decompress")
INDIRECT = "__indirect_call"

NODE = re.compile(r'node: { title: "(.*?)" label: "(.*?)\\n(.*?):.*\\n(\d+) bytes \((.*?)\)')
EDGE = re.compile(r'edge: { sourcename: "(.*?)" targetname: "(.*?)"(?: label: "(.*?):(\d+))?')
USAGE = re.compile(r"^(.*?):.*:(\S+)\t(\d+)\t(\S+)$", re.MULTILINE)
# Of objdump's lines: a function's start, a place in the source, or a branch.
LISTING = re.compile(r"^\w+ <(?P<start>\w.*)>:$|^(?P<file>\S+\.[ch]):(?P<line>\d+)"
                     r"|:\t(?P<branch>bl?r?|b\.\w+|[ct]bn?z)\t(?:.*<(?P<target>[^+]*)>|x\d+)$")

# The caller's title, the callee's, and the call's file and line.
Call = tuple[str, str, str, str]


@dataclasses.dataclass
class Function:
    name: str
    file: str
    frame: int
    bounded: bool
    sanitized: bool = False
    callees: set[str] = dataclasses.field(default_factory=set)


def source_line(directory: Path, file: str, line: int) -> str:
    return (directory / file).read_text().splitlines()[line - 1]


def pointer_targets(directory: Path, graph: dict[str, Function], file: str, line: int) -> set[str]:
    """Return where a call such as codec->encode() may lead: to each ".encode = NAME"."""
    call = re.search(r"->(\w+)\(", source_line(directory, file, line))
    # The trace hook is never set in the kernel.
    if call and call[1] == "trace":
        return set()
    names = {
        name
        for source in directory.glob("module/lib/**/*.c")
        for name in (re.findall(rf"\.{call[1]} = (\w+),", source.read_text()) if call else [])
    }
    if not names:
        sys.exit(f"{file}:{line}: cannot follow this call through a pointer")
    return {title for title, function in graph.items()
            if function.name in names and "module/lib/" in function.file}


def read_gcc(path: Path, graph: dict[str, Function]) -> Iterator[Call]:
    """Add an object's functions to the graph, and yield their calls."""
    text = path.with_suffix(".ci").read_text()
    for title, name, file, frame, kind in NODE.findall(text):
        graph[title] = Function(name, file, int(frame), kind != "dynamic")
    yield from EDGE.findall(text)


def read_clang(path: Path, graph: dict[str, Function]) -> Iterator[Call]:
    """The same, with titles of the same form: a static function's names its object."""
    def output(tool: str, *options: str) -> str:
        return subprocess.check_output([f"aarch64-linux-gnu-{tool}", *options, path], text=True)

    symbols = re.findall(r" ([tT]) (\w\S*)", output("nm"))
    # An object that holds only tables gets no file of sizes.
    if not symbols:
        return
    titles = {name: f"{path}:{name}" for kind, name in symbols if kind == "t"}
    for file, name, frame, kind in USAGE.findall(path.with_suffix(".su").read_text()):
        graph[titles.get(name, name)] = Function(name, file, int(frame), kind != "dynamic")
    caller = file = line = ""
    listing = output("objdump", "-dl", "--no-show-raw-insn")
    for found in filter(None, map(LISTING.search, listing.splitlines())):
        if found["start"]:
            caller = titles.get(found["start"], found["start"])
        elif found["file"]:
            file, line = found["file"], found["line"]
        elif found["target"]:
            callee = titles.get(found["target"], found["target"])
            # A jump to the function's own start is a loop.
            if callee != caller or found["branch"] == "bl":
                yield caller, callee, file, line
        # A jump to a register's address is a tail call, unless it is a switch.
        elif "switch (" not in source_line(path.parent, file, int(line)):
            yield caller, INDIRECT, file, line


def read_graph(directory: Path) -> dict[str, Function]:
    """Return the functions of our modules, under the titles that GCC gives them."""
    objects = [directory / name for mod in directory.glob("*.mod")
               for name in mod.read_text().split()]
    graph: dict[str, Function] = {}
    calls = [call for path in objects for call in
             (read_gcc if path.with_suffix(".ci").exists() else read_clang)(path, graph)]
    for caller, callee, file, line in calls:
        if callee in graph:
            graph[caller].callees.add(callee)
        elif callee.removeprefix("__builtin_").startswith("__ubsan_"):
            graph[caller].sanitized = True
        elif callee == INDIRECT and "module/lib/" in file:
            graph[caller].callees |= pointer_targets(directory, graph, file, int(line))
    return graph


def depth(chain: list[Function]) -> int:
    return sum(function.frame for function in chain)


def deepest_chain(graph: dict[str, Function], entry: str) -> list[Function]:
    entered: set[str] = set()

    @functools.cache
    def descend(title: str) -> list[Function]:
        # The cache answers for every function that has been left again.
        if title in entered:
            sys.exit(f"{graph[title].name} is recursive, so its depth has no bound")
        entered.add(title)
        chains = map(descend, sorted(graph[title].callees))
        return [graph[title], *max(chains, key=depth, default=[])]

    return descend(entry)


def report(passed: bool, claim: str, functions: list[Function]) -> bool:
    for function in functions:
        place = function.file.rpartition("module/")[2]
        print(f"# {function.frame:5}{'' if function.bounded else '+'} {function.name} ({place})")
    print("ok" if passed else "not ok", claim)
    return passed


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    graph = read_graph(Path(sys.argv[1]))
    if not graph:
        sys.exit(f"{sys.argv[1]} holds no modules")

    print(f"1..{1 + len(ENTRIES)}")
    # UBSAN's checks swell a frame, so only the chain's limit holds for one that has them.
    plain = [each for each in graph.values() if not each.sanitized or not each.bounded]
    large = [each for each in plain if each.frame > FRAME_LIMIT or not each.bounded]
    largest = max(plain, key=lambda function: function.frame)
    passed = report(not large, f"no frame is over {FRAME_LIMIT} bytes", large or [largest])
    for entry in ENTRIES:
        chain = deepest_chain(graph, entry)
        if len({function.file for function in chain}) == 1:
            sys.exit(f"found no call from {entry} into a codec")
        claim = f"{entry} takes {depth(chain)} bytes of at most {CHAIN_LIMIT}"
        passed &= report(depth(chain) <= CHAIN_LIMIT, claim, chain)
    return int(not passed)


if __name__ == "__main__":
    sys.exit(main())
