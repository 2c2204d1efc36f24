#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The corpus's tools and lists. Only "make corpus" runs the workloads.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

recipe=$top_dir/userspace/research/corpus
PATH=$build_dir/corpus:$PATH

test_each_program_has_one_set_and_one_workload()
{
	awk '/^[a-z]/ && $2 ~ /^(train|measure)$/ && NF == 4 { print $1 }' "$recipe/programs" |
		tr - _ | sort >listed
	sed -n 's/^run_\(.*\)()$/\1/p' "$recipe"/workloads/*.sh | sort -u >defined
	has listed redis
	diff listed defined
}

test_generated_pages_are_seeded_and_vary()
{
	local kind

	for kind in 'integer-pages '{small-range,readings,waveform,timestamps} \
		'hard-pages '{random,periodic,fibonacci,thue-morse,runs,few-letters}; do
		$kind 5 >pages
		$kind 5 | cmp - pages
		same "$(od -An -v -w4096 -tx8 pages | sort -u | wc -l)" 5
	done
	refuses 1 "unknown kind 'floats'" integer-pages floats 1
}

test_integer_pages_keep_to_their_kind()
{
	integer-pages timestamps 1 | od -An -v -w8 -tu8 | sort -cn
	integer-pages readings 20 | od -An -v -w4 -td4 |
		awk 'NR % 1024 != 1 && ($1 - last) ^ 2 > 64 ^ 2 { exit 1 } { last = $1 }'
	integer-pages small-range 20 | od -An -v -w4 -tu4 |
		awk 'NR % 1024 == 1 { first = $1 } ($1 - first) ^ 2 >= 4096 ^ 2 { exit 1 }'
}

test_only_pointers_are_rewritten()
{
	perl -e 'print pack "Q<*", 0x55d012345678, 0x7f3a9abcdef0, 0x6f6c6c6568, 7' >words
	same "$(rewrite-pointers arm64 <words | od -An -tx8 | xargs)" \
		'0000aaaa12345678 0000ffff9abcdef0 0000006f6c6c6568 0000000000000007'
	same "$(rewrite-pointers tagged <words | od -An -tx8 -N8 | xargs)" b400007112345678
	tail -c 16 words | refuses 1 'no x86-64 address' rewrite-pointers mte >/dev/null
}

test_large_samples_are_contiguous_and_aligned()
{
	# Each 16 bytes of the string hold their own address.
	# shellcheck disable=SC2016 # Perl's variables
	coproc env -i perl -e '$s = "\0" x 4e6; $at = unpack "Q", pack "p", $s;
		for ($i = -$at & 15; $i < 3.9e6; $i += 16) { substr $s, $i, 16, sprintf "at %12x\n", $at + $i }
		$| = 1; print "ready\n"; <STDIN>'
	read -r <&"${COPROC[0]}"
	sample-pages 16K 40 processes "$COPROC_PID" >sample
	same "$(stat -c %s sample)" $((40 * 16384))
	perl -e '$/ = \16384; while (<>) {
			($first, $last) = /\Aat +(\w+)\n.*^at +(\w+)\n\z/ms or next;
			die if hex($first) % 16384 || hex($last) - hex($first) != 16368; $good++
		} die unless $good >= 10' sample
}

run_tests "$@"
