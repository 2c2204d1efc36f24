#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# zdense trace, and the option --parameter.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

test_the_csn_example_as_text_and_as_bytes()
{
	local file

	printf '20 53 3 58 8 17 43 10' | zdense trace -a csn2 >text
	printf '\x14\x35\x03\x3a\x08\x11\x2b\x0a' | zdense trace -a csn2 >bytes
	for file in text bytes; do
		has $file '^M: 3$'
		has $file '^T: 57$'
		has $file '^ +18 51 1 56 6 15 41 8$'
		has $file '^CSN-2 number: 36938467677524$'
	done
}

test_the_block_sorting_examples()
{
	printf ababc | zdense trace -a bwt-rans >out
	has out '^ +"cbaab"$'
	has out '^marker row: 1$'
	printf ababc | zdense trace -a bwt-rans4 >out
	has out '^ +3 6 6 6 6 6 2 1 1 2$'
	has out '^ +3 6 0 0 0 0 4 4 0 1$'
	printf 'spatial tree structure' | zdense trace -a bwt-rle >out
	has out '^ +"elipuerrtastute a scrt"$'
	has out '^row: 14$'
	has out '^ +"elipuertastute a scrt"$'
}

test_segments_show_their_flip()
{
	printf '\1\2\3\377\376\375' | zdense trace -a dp-flip >out
	has out '^ +3 2 0$'
	has out '^ +3 2 1$'
}

test_sizes_and_entropy()
{
	printf aaaabbcd | zdense trace -a lzmq >out
	has out '^input: 8 bytes, entropy 1\.750 bits each, 1\.8 bytes in all$'
	has out '^offsets: 8 values'
	has out '^ +0 0 0 0 0 0 0 0$'
	has out '^lzmq: 8 bytes became 10, .* stored$'
}

test_every_algorithm_takes_any_short_input()
{
	local name len

	for name in $(zdense list -q --engine library); do
		for len in 0 1 9 5000; do
			head -c $len "$top_dir/COPYING" | zdense trace -a "$name" >out
			has out "^$name: $len bytes became"
		done
	done
}

test_bytes_are_escaped_and_long_stages_cut()
{
	printf 'a\033[2J"\\\n\377z' | zdense trace -a dp-flip -n 9 >out
	grep -Fqx '    "a\x1b[2J\"\\\n\xff"' out
	has out '^    and 1 more$'
}

test_bad_traces_are_refused()
{
	refuses 2 'with -a' zdense trace
	refuses 2 'one input' zdense trace -a csn2 a b
	refuses 1 "unknown algorithm 'x'" zdense trace -a x
	refuses 1 'absent: No such file' zdense trace -a csn2 absent
	refuses 1 'over 64 KiB' zdense trace -a csn2 /dev/zero
}

test_parameters_change_the_stream_but_not_the_text()
{
	local setting

	cp "$top_dir/COPYING" plain
	zdense compress -a lzmq -o preset.zd plain
	zdense compress -p alpha=6.2,k1=12 -p k2=6,gap=4 -a lzmq -c plain | cmp - preset.zd
	for setting in alpha=4.75 k1=6 k2=16 gap=0; do
		zdense compress -a lzmq -p $setting -f plain
		[[ $(md5sum <plain.zd) != "$(md5sum <preset.zd)" ]]
		zdense decompress -c plain.zd | cmp - plain
	done
}

test_bad_parameters_are_refused()
{
	local value

	refuses 2 'not NAME=VALUE' zdense compress -a lzmq -p alpha
	refuses 2 'it has alpha, k1, k2, gap' zdense compress -a lzmq -p beta=1
	refuses 2 'it has none' zdense trace -a csn2 -p gap=1
	refuses 1 'no parameters' zdense compress -a lzmq -p gap=1 --engine kernel
	for value in '' 0.99 64.01 6.205 -6 6x 99999999999999999999999; do
		refuses 2 'from 1 to 64 in steps of 0.01' zdense compress -a lzmq -p "alpha=$value"
	done
}

test_only_a_stored_block_is_called_so()
{
	has <(printf aaaaaaaaa | zdense trace -a bwt-rle) '9 bytes became 11, .* is stored$'
	has <(printf aaaaaaaaaa | zdense trace -a bwt-rle) '10 bytes became 11, .* header$'
}

run_tests "$@"
