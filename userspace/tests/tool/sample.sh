# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The file that the tests of the file commands work on.

# Makes "a", of three blocks, and a copy to compare it with.
sample()
{
	seq 30000 | tee "${scratch:?}/original" >a
}

intact()
{
	cmp "${1:-a}" "$scratch/original"
}
