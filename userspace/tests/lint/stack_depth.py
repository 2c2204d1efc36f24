#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Usage: stack_depth.py MODULE_DIR

Check the modules' use of the stack, and print the deepest call chains, as TAP.
MODULE_DIR is the output of "make guest-KERNEL", in which GCC has left each
object's call graph and frame sizes.
"""
import dataclasses
import functools
import re
import sys
from pathlib import Path

FRAME_LIMIT = 512
CHAIN_LIMIT = 2048
ENTRIES = ("zdense_compress", "zdense_decompress")
INDIRECT = "__indirect_call"

NODE = re.compile(r'node: { title: "(.*?)" label: "(.*?)\\n(.*?):.*\\n(\d+) bytes \((.*?)\)')
EDGE = re.compile(r'edge: { sourcename: "(.*?)" targetname: "(.*?)"(?: label: "(.*?):(\d+))?')


@dataclasses.dataclass
class Function:
    name: str
    file: str
    frame: int
    bounded: bool
    callees: set[str] = dataclasses.field(default_factory=set)


def pointer_targets(directory: Path, graph: dict[str, Function], file: str, line: int) -> set[str]:
    """Return where a call such as codec->encode() may lead: to each ".encode = NAME"."""
    call = re.search(r"->(\w+)\(", (directory / file).read_text().splitlines()[line - 1])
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
    return {title for title, function in graph.items() if function.name in names}


def read_graph(directory: Path) -> dict[str, Function]:
    """Return the functions of our modules, under the titles that GCC gives them."""
    objects = [name for mod in directory.glob("*.mod") for name in mod.read_text().split()]
    texts = [(directory / name).with_suffix(".ci").read_text() for name in objects]
    graph = {
        title: Function(name, file, int(frame), kind != "dynamic")
        for text in texts
        for title, name, file, frame, kind in NODE.findall(text)
    }
    for text in texts:
        for caller, callee, file, line in EDGE.findall(text):
            if callee in graph:
                graph[caller].callees.add(callee)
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
    large = [each for each in graph.values() if each.frame > FRAME_LIMIT or not each.bounded]
    largest = max(graph.values(), key=lambda function: function.frame)
    passed = report(not large, f"no frame is over {FRAME_LIMIT} bytes", large or [largest])
    for entry in ENTRIES:
        chain = deepest_chain(graph, entry)
        claim = f"{entry} takes {depth(chain)} bytes of at most {CHAIN_LIMIT}"
        passed &= report(depth(chain) <= CHAIN_LIMIT, claim, chain)
    return int(not passed)


if __name__ == "__main__":
    sys.exit(main())
