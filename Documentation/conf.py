# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx's settings: sphinx-build -W Documentation build/manual."""
from typing import Any

project = "zdense"
html_title = "zdense"
html_show_copyright = False
# Literal blocks hold commands, C and byte layouts alike.
highlight_language = "none"
# A reference that leads nowhere is a warning.
nitpicky = True


def check_paragraphs(app: Any, doctree: Any) -> None:
    """A table that has lost its top border is valid text, so look for the others."""
    for node in doctree.findall(lambda node: node.tagname == "paragraph"):
        if "====" in node.astext():
            doctree.reporter.warning("a table or a title is broken", base_node=node)


def setup(app: Any) -> None:
    app.connect("doctree-read", check_paragraphs)
