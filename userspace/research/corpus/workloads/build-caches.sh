#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Runs in the sandbox, once, in the root for programs with windows: makes the
# indexes that its packages' scripts would have made.
set -eu

/usr/lib/x86_64-linux-gnu/gdk-pixbuf-2.0/gdk-pixbuf-query-loaders --update-cache
glib-compile-schemas /usr/share/glib-2.0/schemas
update-mime-database /usr/share/mime
fc-cache --system-only
