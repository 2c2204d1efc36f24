#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Usage: packs.py BENCH MACHINES OUT

Measure the codecs on full packs from each machine in the directory MACHINES,
beside the same pages taken singly. Leave the runs in OUT, and print the page.
"""
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean
from typing import Iterator

from results import Run, section, table

PAGE = 4096
PACK = 16 * PAGE
PACKS_A_MACHINE = 400
CODECS = ("zdense", "zdense-max")

METHOD = """A pack here is 16 neighbouring pages of one owner, without those
that are same-filled, from the held-out machines of :doc:`benchmark`. Bytes are
ratios to ``zdense`` on the same pages taken singly. Times are for a page, as
ratios to the kernel's zstd at level 3 on single pages, with the objects that
Kbuild makes and with AVX2. From run to run and from build to build, they vary
by about 5%. ``make bench-packs packs-page MACHINE_SET=machines-held-out`` writes
this page."""


def full_packs(pages: Path) -> Iterator[bytes]:
    pack, last_owner = b"", ""
    with pages.open("rb") as file:
        for line in pages.with_suffix(".map").read_text().splitlines():
            owner, _, count = line.split()
            if owner != last_owner:
                pack, last_owner = b"", owner
            for _ in range(int(count)):
                page = file.read(PAGE)
                if page[8:] != page[:-8]:
                    pack += page
                if len(pack) == PACK:
                    yield pack
                    pack = b""


def sample(pages: Path, directory: Path) -> Path:
    packs = list(full_packs(pages))
    step = max(len(packs) // PACKS_A_MACHINE, 1)
    (directory / pages.name).write_bytes(b"".join(packs[::step]))
    return directory / pages.name


def bench(program: str, out: Path, size: int, algorithms: str,
          files: list[Path]) -> Run:
    out.write_bytes(subprocess.check_output([
        program, "--format", "json", "--cold", "0", "--threads", "0",
        "--block-size", str(size), "--algorithm", algorithms,
        *map(str, files)]))
    return Run(out)


def ratios(single: Run, packed: Run, codec: str, machine: str) -> list[float]:
    return [
        packed.get(codec, "coded_bytes", machine)
        / single.get("zdense", "coded_bytes", machine),
        *(packed.get(codec, field, machine) * PAGE / PACK
          / single.get("zstd", field, machine)
          for field in ("compress_mean_us", "decompress_mean_us"))]


def rows(single: Run, packed: Run) -> Iterator[list[str]]:
    for codec in CODECS:
        figures = {machine: ratios(single, packed, codec, machine)
                   for machine in packed.files()}
        figures["mean"] = list(map(geometric_mean, zip(*figures.values())))
        for machine, (size, compress, decompress) in figures.items():
            yield [codec, machine, f"{size:.3f}", f"{compress:.2f}",
                   f"{decompress:.2f}"]


def main(program: str, machines: str, results: str) -> None:
    out = Path(results)
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as directory:
        files = [sample(pages, Path(directory))
                 for pages in sorted(Path(machines).glob("*.pages"))]
        single = bench(program, out / "single.json", PAGE, "zdense,zstd",
                       files)
        packed = bench(program, out / "packed.json", PACK, ",".join(CODECS),
                       files)
    print(".. SPDX-License-Identifier: GPL-2.0-only\n")
    print(section("The figures of packs", METHOD, table(
        ["algorithm", "machine", "bytes", "compress", "decompress"],
        rows(single, packed))), end="")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
