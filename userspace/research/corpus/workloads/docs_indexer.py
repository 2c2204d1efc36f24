# SPDX-License-Identifier: GPL-2.0-only
"""A documentation service: syntax trees, a search index and a registry."""
import ast
import collections
import csv
import dataclasses
import glob
import json
import re
import sys
from xml.etree import ElementTree


@dataclasses.dataclass
class Section:
    path: str
    text: str
    weights: dict[str, float]


def read(path: str) -> str:
    with open(path, encoding="utf-8", errors="replace") as file:
        return file.read()


trees = {path: ast.parse(read(path))
         for path in sorted(glob.glob("/usr/lib/python3*/*.py"))[::3]}
compiled = [compile(tree, path, "exec") for path, tree in trees.items()]

sections: list[Section] = []
postings: dict[str, list[int]] = collections.defaultdict(list)
for path in sorted(glob.glob(
        "/usr/share/doc/python3*/html/_sources/library/*.txt"))[::3]:
    for text in read(path).split("\n\n\n"):
        words = collections.Counter(re.findall(r"\w+", text.lower()))
        for word in words:
            postings[word].append(len(sections))
        sections.append(Section(path, text, {
            word: count / words.total() for word, count in words.items()}))

with open("/usr/share/ieee-data/oui.csv", encoding="utf-8") as registry:
    vendors = {row["Assignment"]: row for row in csv.DictReader(registry)}
codes = [json.loads(read(path))
         for path in glob.glob("/usr/share/iso-codes/json/iso_*.json")]
languages = ElementTree.parse("/usr/share/xml/iso-codes/iso_639-3.xml")

print("ready", flush=True)
sys.stdin.read()
