# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the format's promise covers, and how a change to it is noticed.

cd "$(dirname "${BASH_SOURCE[0]}")/../../.." || exit
# shellcheck disable=SC2034 # for those who source this
sums=userspace/tests/golden/sums

# sum_of FILE: comments, includes, layout and the spelling of an array's bounds do
# not count. Its type, its name, its braces and every value do.
sum_of()
{
	perl -0777 -pe 's{/\*.*?\*/|^#.*?$|\[.*?\]|\s}{}gms' "$1" | sha256sum | cut -d' ' -f1
}
