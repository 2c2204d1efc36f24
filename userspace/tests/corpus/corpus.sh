#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The corpus's tools and lists. Only "make corpus" runs the workloads.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

recipe=$top_dir/userspace/research/corpus
PATH=$build_dir/corpus:$PATH

test_each_program_has_one_set_and_one_workload()
{
	{
		awk '/^[a-z]/ && $2 ~ /^(train|measure|held-out)$/ && NF == 4 { print $1 }' "$recipe/programs"
		awk '/^[a-z]/ && $2 ~ /^machines(-held-out)?$/ && NF == 4 { print $2 "-" $1 }' "$recipe/machines"
	} | tr - _ | sort >listed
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

# shellcheck disable=SC2016 # Perl's variables
test_a_machine_has_each_page_once_and_in_its_place()
{
	local child

	# A mapping of 40 pages between two holes. The parent fills pages 3 to 9 and 20,
	# and only reads page 30. Its child then changes page 5.
	coproc env -i perl -e '$at = syscall(9, 0, 42 << 12, 3, 0x22, -1, 0) + 4096;
		syscall 11, $at + $_ * 4096, 4096 for -1, 40;
		sub fill { pipe R, W; syswrite W, sprintf "%-4096s", "marked $_[0] $_[1]";
			syscall 0, fileno R, $at + ($_[1] << 12), 4096 }
		fill "parent", $_ for 3 .. 9, 20;
		$zero = unpack "P1", pack "Q", $at + (30 << 12);
		if (!fork) { fill "child", 5; $| = 1; print "$$\n" } <STDIN>'
	read -r child <&"${COPROC[0]}"
	machine-pages map "$COPROC_PID" "$child" >pages
	perl -e 'open PAGES, "pages"; $/ = \4096; @pages = <PAGES>; $/ = "\n";
		while (<>) {
			($owner, $place, $count) = split;
			die "owners are not in order" if $owner != $last && $owner != ++$last;
			for $at ($place .. $place + $count - 1) {
				$page = shift @pages // die "the map is too long";
				$marked{$owner} ||= $page =~ /\Amarked \w+ \d+ {4000}/;
				print "$owner:$at:", $page =~ s/marked (\w+) (\d+) +/$1$2/r, "\n" if $marked{$owner};
			}
		} die "the map is too short" if @pages' map >marked
	same "$(cut -d: -f2- marked | xargs)" \
		'3:parent3 4:parent4 5:parent5 6:parent6 7:parent7 8:parent8 9:parent9 20:parent20 5:child5'
	same "$(cut -d: -f1 marked | uniq -c | awk '{ print $1 }' | xargs)" '8 1'
	refuses 2 'PID' machine-pages map x
}

run_tests "$@"
