# SPDX-License-Identifier: GPL-2.0-only
"""Reads the JSON of zdense bench, and writes reStructuredText."""
import json
import re
import textwrap
from pathlib import Path
from typing import Any, Iterable, Optional, Sequence

Row = dict[str, Any]

DIRECTIONS = ("compress", "decompress")
MACHINES = {
    "x86-64": "x86-64, as captured",
    "i386": "32-bit x86, as captured",
    "arm64-4k": "arm64, as captured",
    "arm64-tagged": "arm64, with Android's tag added",
    "arm64-mte": "arm64, with random tags added",
}


class NotMeasured(Exception):
    """The run, or the algorithm or the figure in it, is missing."""


class Run:
    """One run. A file is known by its stem, and the total by None."""

    def __init__(self, path: Path) -> None:
        if not path.exists():
            raise NotMeasured
        self.about: Row = json.loads(path.read_text(encoding="utf-8"))
        self.rows: dict[tuple[str, Optional[str]], Row] = {}
        self.folders: dict[str, str] = {}
        for row in self.about["results"]:
            stem = row["file"] and Path(row["file"]).stem
            self.rows[row["algorithm"], stem] = row
            if stem:
                self.folders[stem] = Path(row["file"]).parent.name
        self.algorithms = [name for name, stem in self.rows if not stem]
        self.ours = [name for name in self.algorithms
                     if "methods" in self.row(name) and ":" not in name]

    def row(self, algorithm: str, file: Optional[str] = None) -> Row:
        if (algorithm, file) not in self.rows:
            raise NotMeasured
        return self.rows[algorithm, file]

    def get(self, algorithm: str, field: str,
            file: Optional[str] = None) -> float:
        value = self.row(algorithm, file)[field]
        if value is None:
            raise NotMeasured
        return float(value)

    def ratio(self, algorithm: str, peer: str, field: str,
              file: Optional[str] = None) -> float:
        return self.get(algorithm, field, file) / self.get(peer, field, file)

    def files(self, folder: Optional[str] = None) -> list[str]:
        return [stem for stem, parent in self.folders.items()
                if folder in (None, parent)]

    def typical(self, algorithm: str, field: str) -> float:
        """The field's mean over the real programs among the files."""
        values = [self.get(algorithm, field, file)
                  for file in self.files("measure")]
        return sum(values) / len(values)


class Results:
    """The directory that the benchmark's targets fill."""

    def __init__(self, directory: Path) -> None:
        self.directory = directory
        self.runs: dict[str, Run] = {}

    def __getitem__(self, name: str) -> Run:
        """A run of "make bench"."""
        return self.run(f"native/{name}")

    def run(self, name: str) -> Run:
        if name not in self.runs:
            self.runs[name] = Run(self.directory / f"{name}.json")
        return self.runs[name]

    def lines(self, name: str) -> list[list[str]]:
        """The words of each line of a plain file."""
        path = self.directory / name
        if not path.exists():
            raise NotMeasured
        return [line.split() for line in path.read_text().splitlines()]


def number(value: float) -> str:
    """Three significant digits, or the whole number if it has more."""
    return f"{value:.{0 if value >= 99.95 else 1 if value >= 9.995 else 2}f}"


def escape(text: str) -> str:
    """Keep a file's name from being read as markup."""
    visible = "".join(c if c.isprintable() else "?" for c in text)
    return re.sub(r"^(?=[^\w\s])|(?=[\\`*|_@])|(?=:\S)", r"\\", visible)


def table(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    cells = [heading, *rows]
    widths = [max(map(len, column)) for column in zip(*cells)]
    rule = ["=" * width for width in widths]
    return "".join(
        "  ".join(map(str.ljust, row, widths)).rstrip() + "\n"
        for row in [rule, heading, rule, *cells[1:], rule])


def section(title: str, *parts: str) -> str:
    """A part that ends with a newline is kept as it is; others are filled."""
    return "\n".join([f"{title}\n{'=' * len(title)}\n"] + [
        part if part.endswith("\n")
        else textwrap.fill(part, 79, break_on_hyphens=False) + "\n"
        for part in parts])
