#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: kernel-version.sh FILE
# Print the version, such as 6.12.9, that a kernel's top Makefile or its generated
# linux/version.h gives. The line is empty if FILE gives none.
set -eu

in_makefile='(VERSION|PATCHLEVEL|SUBLEVEL) ='
in_header='#define LINUX_VERSION_(MAJOR|PATCHLEVEL|SUBLEVEL)'
sed -nE "s/^($in_makefile|$in_header) *([0-9]+)\$/\\4/p" "$1" | sed 3q | paste -sd.
