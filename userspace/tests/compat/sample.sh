# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The input that the first release's tool and library are given.

# sample: print text, decimal numbers and zeros. first-release.zd holds this, so it never changes.
sample()
{
	head -c 5000 "${top_dir:?}/COPYING"
	seq 100000 37 130000
	head -c 5000 /dev/zero
}
