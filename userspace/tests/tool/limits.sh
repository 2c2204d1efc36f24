#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: limits.sh [TEST...]
# Neither what a file claims nor its size decides how much memory the tool takes.

# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

# Room for the shared libraries, and little else.
readonly cap_kib=32768

capped()
{
	(ulimit -v $cap_kib && exec zdense "$@" --engine library)
}

# claim START PATTERN: refused, though zeros without end could make good the claim.
claim()
{
	local command

	for command in test decompress; do
		refuses 1 "$2" capped $command < <(cat "$1"; cat /dev/zero || :) >out
		[[ ! -s out ]]
	done
}

test_huge_claims_are_refused_under_a_memory_cap()
{
	printf hi | capped compress -a csn2 >good.zd
	same "$(capped decompress <good.zd)" hi

	printf '\211ZDN\1\377\377\377\177\4' >block-size
	claim block-size 'claims a block size of 2147483647 bytes; the limits are 64 and 65536'
	{ head -c 18 good.zd; printf '\377\377\377\377\1\0\0\0'; } >plain-length
	claim plain-length 'claims 4294967295 bytes, coded in 1; the limits are'
	{ head -c 22 good.zd; printf '\377\377\377\377'; } >coded-length
	claim coded-length 'claims 2 bytes, coded in 4294967295; the limits are'
}

# measured MIB ARGUMENT...: run the tool, and add its peak memory in KiB to "peaks".
measured()
{
	local kib user system

	/usr/bin/time -o usage -f '%M %U %S' zdense "${@:2}" --engine library
	read -r kib user system <usage
	echo "$kib" >>peaks
	awk "BEGIN { printf \"$2 $1 MiB: $kib KiB, %.2f ms a MiB\n\", 1000 * ($user + $system) / $1 }" >&2
}

test_a_gibibyte_takes_the_memory_of_100_mebibytes()
{
	local mib i peaks

	head -c 1M < <(while cat "$build_dir/zdense"; do :; done) >piece
	for mib in 100 1024; do
		for ((i = 0; i < mib; i++)); do cat piece; done >plain
		measured $mib compress -a csn2 -f plain
		measured $mib decompress <plain.zd | cmp - plain
	done

	# Where the libraries are mapped moves the peak by some pages.
	mapfile -t peaks <peaks
	((peaks[2] < peaks[0] + 512 && peaks[3] < peaks[1] + 512))
}

run_tests "$@"
