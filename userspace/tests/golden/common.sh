# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the format's promise covers, and how a change to it is noticed.

cd "$(dirname "${BASH_SOURCE[0]}")/../../.." || exit
# shellcheck disable=SC2034 # for those who source this
sums=userspace/tests/golden/sums
sets=kunit/golden/sets

# frozen_files: the sets, and the trained tables but for those that no decoder reads.
frozen_files()
{
	find "$sets" module/lib -path "$sets/*.h" -o -name '*_tables.c' ! -name '*classifier_tables.c' |
		LC_ALL=C sort
}

# includes: print streams.h as it should be.
includes()
{
	echo '/* SPDX-License-Identifier: GPL-2.0-only */'
	echo '/* Written by "make golden-streams". */'
	frozen_files | sed -n "s|^$sets/\(.*\)|#include \"sets/\1\"|p"
}

# sum_of FILE: comments, includes, layout and the spelling of an array's bounds do
# not count. Its type, its name, its braces and every value do.
sum_of()
{
	perl -0777 -pe 's{/\*.*?\*/|^#.*?$|\[.*?\]|\s}{}gms' "$1" | sha256sum | cut -d' ' -f1
}
