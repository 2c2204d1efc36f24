# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx's settings: sphinx-build -W Documentation build/manual."""

project = "zdense"
html_title = "zdense"
html_show_copyright = False
# Literal blocks hold commands, C and byte layouts alike.
highlight_language = "none"
# A reference that leads nowhere is a warning.
nitpicky = True
