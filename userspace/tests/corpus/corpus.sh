#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The corpus's tools and lists. Only "make corpus" runs the workloads.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

recipe=$top_dir/userspace/research/corpus
PATH=$build_dir/corpus:$PATH

test_each_program_has_one_set_and_one_workload()
{
	awk '/^[a-z]/ && $2 ~ /^(train|measure|held-out)$/ && NF == 4 { print $1 }' "$recipe/programs" |
		tr - _ | sort >listed
	sed -n 's/^run_\(.*\)()$/\1/p' "$recipe"/workloads/*.sh | sort -u >defined
	has listed redis
	diff listed defined
}

test_generated_pages_are_seeded_and_vary()
{
	local generator kind

	for generator in integer-pages hard-pages data-pages; do
		$generator --list >kinds
		has kinds .
		while read -r kind; do
			$generator "$kind" 5 >pages
			$generator "$kind" 5 0 | cmp - pages
			$generator "$kind" 5 1 >>pages
			same "$(split -b4096 --filter=cksum pages | sort -u | wc -l)" 10
		done <kinds
	done
	refuses 1 "unknown kind 'floats'" integer-pages floats 1
	refuses 2 'SEED' data-pages json 1 x
}

# log_deviation FILE EXPRESSION: of 16-bit numbers, which Perl's EXPRESSION reads.
log_deviation()
{
	perl -0777 -ne '@all = map { '"$2"' } unpack "v*"; $sum += $_ ** 2 for @all;
		printf "%.3f\n", log($sum / @all) / 2' "$1"
}

# shellcheck disable=SC2016 # Perl's variables
test_short_floats_have_their_formats()
{
	local seed

	for seed in 1 2 3 4 5 6; do
		data-pages bfloat16-weights 1 $seed >bfloat16
		data-pages half-weights 1 $seed >half
		log_deviation bfloat16 'unpack "f", pack "L", $_ << 16'
		log_deviation half '$e = $_ >> 10 & 31; (($_ & 1023) + ($e ? 1024 : 0)) * 2 ** (($e || 1) - 25)'
	done >deviations
	# Each is drawn from 0.005 to 1.
	same "$(awk '$1 > -5.4 && $1 < 0.1' deviations | wc -l)" 12
}

test_data_pages_keep_to_their_kind()
{
	data-pages utf-16 20 | iconv -f utf-16le -t utf-8 >text
	data-pages utf-32 20 | iconv -f utf-32le -t utf-8 >>text
	has text 'а'
	same "$(data-pages hex 20 | tr -d '0-9a-fA-F\n' | wc -c)" 0
	same "$(data-pages base64 20 | tr -d '0-9a-zA-Z+/\n' | wc -c)" 0
	# The whole objects of each page.
	data-pages json 20 | perl -e '$/ = \4096; /\{.*\}/s ? print "[$&]" : die while <>' |
		jq -e 'length > 2' >valid
	same "$(grep -c true valid)" 20
}

test_integer_pages_keep_to_their_kind()
{
	integer-pages timestamps 1 | od -An -v -w8 -tu8 | sort -cn
	integer-pages readings 20 | od -An -v -w4 -td4 |
		awk 'NR % 1024 != 1 && ($1 - last) ^ 2 > 64 ^ 2 { exit 1 } { last = $1 }'
	integer-pages small-range 20 | od -An -v -w4 -tu4 |
		awk 'NR % 1024 == 1 { first = $1 } ($1 - first) ^ 2 >= 4096 ^ 2 { exit 1 }'
}

test_only_pointers_are_tagged()
{
	perl -e 'print pack "Q<*", 0xaaaad2345678, 0xffff9abcdef0, 0x6f6c6c6568, 7' >words
	same "$(tag-pointers tagged <words | od -An -tx8 | xargs)" \
		'b4000071d2345678 b400007a9abcdef0 0000006f6c6c6568 0000000000000007'
	tag-pointers mte <words | od -An -tx8 | xargs >tagged
	has tagged '^0.00aaaad2345678 0.00ffff9abcdef0 0000006f6c6c6568 0000000000000007$'
	tail -c 16 words | refuses 1 'no arm64 address' tag-pointers mte >/dev/null
}

test_samples_are_whole_pages()
{
	# Each 16 bytes of the string hold their own address.
	# shellcheck disable=SC2016 # Perl's variables
	coproc env -i perl -e '$s = "\0" x 4e6; $at = unpack "Q", pack "p", $s;
		for ($i = -$at & 15; $i < 3.9e6; $i += 16) { substr $s, $i, 16, sprintf "at %12x\n", $at + $i }
		$| = 1; print "ready\n"; <STDIN>'
	read -r <&"${COPROC[0]}"
	sample-pages 160K processes "$COPROC_PID" >sample
	same "$(stat -c %s sample)" $((40 * 4096))
	perl -e '$/ = \4096; while (<>) {
			($first, $last) = /\Aat +(\w+)\n.*^at +(\w+)\n\z/ms or next;
			die if hex($first) % 4096 || hex($last) - hex($first) != 4080; $good++
		} die unless $good >= 10' sample
}

run_tests "$@"
