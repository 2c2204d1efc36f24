# SPDX-License-Identifier: GPL-2.0-only
"""A job for a garbage collector: build syntax trees, and replace some."""
import ast
import gc
import pathlib
import zlib


def parse(path: pathlib.Path) -> ast.AST:
    """Links to the parents make cycles, which only the collector frees."""
    tree = ast.parse(path.read_bytes())
    for node in ast.walk(tree):
        for child in ast.iter_child_nodes(node):
            if child._fields:
                setattr(child, "parent", node)
    return tree


paths = sorted(pathlib.Path(ast.__file__).parent.glob("*.py"))[::6]
trees = [parse(path) for path in paths]
trees[::4] = map(parse, paths[::4])
gc.collect()
for tree in trees[::4]:
    print(zlib.crc32(ast.dump(tree).encode()))
