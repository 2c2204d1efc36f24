# SPDX-License-Identifier: GPL-2.0-only
"""A web service that loads its index, and then forks workers with caches."""
import collections
import difflib
import glob
import html
import json
import os
import pathlib
import random
import re
import sys

WORKERS = 3
paragraphs = [
    text for path in sorted(glob.glob(
        "/usr/share/doc/python3*/html/_sources/[hrt]*/*.txt"))
    for text in pathlib.Path(path).read_text("utf-8").split("\n\n")]
index: dict[str, list[int]] = collections.defaultdict(list)
for number, text in enumerate(paragraphs):
    for word in set(re.findall(r"\w{4,}", text.lower())):
        index[word].append(number)
words = sorted(index)


def answer(query: str) -> dict[str, object]:
    hits = [{"id": hit, "html": html.escape(paragraphs[hit][:300])}
            for hit in index[query][:10]]
    return {"hits": hits, "body": json.dumps(hits).encode(),
            "similar": difflib.get_close_matches(
                query, random.sample(words, 5))}


done, tell = os.pipe()
for worker in range(WORKERS):
    if not os.fork():
        random.seed(worker)
        cache = {query: answer(query) for query in random.sample(words, 1000)}
        os.write(tell, b".")
        break
    os.read(done, 1)
else:
    print("ready", flush=True)
sys.stdin.read()
