#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# compress, decompress, test and list, as users of gzip and zstd would try them.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"
# shellcheck source=userspace/tests/tool/sample.sh
. "$(dirname "$0")/sample.sh"

test_every_algorithm_restores_lengths_around_a_block()
{
	local algorithm length

	sample
	zdense list -q --engine library >names
	has names '^zdense$'
	while read -r algorithm; do
		for length in 0 1 4095 4096 4097 8192; do
			head -c "$length" a >part
			zdense compress -a "$algorithm" -b 4K -c part | zdense decompress | cmp - part
		done
		zdense compress -a "$algorithm" -c a | zdense decompress | intact -
	done <names
}

test_zdense_max_is_no_larger_than_bwt_rans()
{
	local rival threads

	awk 'BEGIN { for (i = 0; i < 40000; i++) printf "w%x ", 1 / (rand() + 0.001) }' >a
	rival=$(zdense compress -a bwt-rans -c a | wc -c)
	for threads in 1 2; do
		zdense compress -a zdense-max -T $threads -c a >$threads.zd
		# The header holds the name, which is 2 bytes longer.
		(($(wc -c <$threads.zd) <= rival + 2))
	done
	cmp 1.zd 2.zd
	zdense decompress -c 1.zd | cmp - a
}

test_threads_change_no_byte()
{
	local threads

	{ seq 200000; head -c 1M /dev/zero; seq 100000; } >a
	zdense compress -T1 a
	head -c -20 a.zd >short.zd
	refuses 1 truncated zdense decompress -T1 -c short.zd >part
	cmp part <(head -c $(($(wc -c <a) / 65536 * 65536)) a)
	for threads in 0 2 64; do
		zdense compress -T $threads <a | cmp - a.zd
		zdense decompress --threads $threads -c a.zd a.zd | cmp - <(cat a a)
		refuses 1 truncated zdense decompress -T $threads -c short.zd >out
		cmp out part
	done
	refuses 2 threads zdense compress -T 65 a
}

test_files_are_named_kept_and_removed()
{
	sample
	cp a 'b c'
	same "$(zdense compress a 'b c' 2>&1)" ''
	files a a.zd b c b c.zd
	(($(stat -c %s a.zd) < $(stat -c %s a)))
	rm a 'b c'
	zdense decompress --rm a.zd
	zdense decompress --rm -k 'b c.zd'
	files a b c b c.zd
	intact
	zdense compress --rm a -o ./-x.ZD
	zdense decompress -- -x.ZD
	intact ./-x
	[[ ! -e a ]]
}

test_one_bad_input_does_not_stop_the_rest()
{
	sample
	mkdir dir
	refuses 1 'missing: No such file' zdense compress missing dir a
	has "$scratch/message" 'dir: is a directory'
	files a a.zd dir
}

test_suffixes_are_checked()
{
	sample
	zdense compress a
	refuses 1 'already ends in .zd' zdense compress a.zd
	zdense compress -f a.zd
	cp a.zd packed
	cp a.zd .zd
	refuses 1 'packed: does not end in .zd' zdense decompress packed .zd
	zdense decompress packed -o - | intact -
	files .zd a a.zd a.zd.zd packed
}

test_concatenated_files_decode_as_one()
{
	sample
	: >empty
	zdense compress -c a empty >joined.zd
	zdense compress -a csn2 -b 1000 <a >>joined.zd
	zdense decompress joined.zd
	cat a a | cmp - joined
	zdense list joined.zd >out
	has out "^ *$(stat -c %s joined.zd) +$(stat -c %s joined) .* mixed mixed +joined.zd$"
}

test_the_documented_example_decodes()
{
	local byte

	sed -n '/^Example/,$s/^  \(.*[0-9a-f][0-9a-f]\)   .*/\1/p' \
		"$top_dir/Documentation/format/container.rst" >bytes
	for byte in $(<bytes); do
		printf %b "\x$byte"
	done >hi.zd
	same "$(zdense decompress -c hi.zd)" hi
}

test_block_sizes_are_read_as_people_type_them()
{
	local size

	for size in 65536 64K 64k 64KiB 64kib 64KB '64 KiB' 65536B; do
		echo x | zdense compress -b "$size" | zdense list -q - >out
		has out ' 65536 zdense +standard input$'
	done
	for size in 0 63 65537 1M 18014398509481988K 99999999999999999999; do
		refuses 2 'is not from 64 B to 64 KiB' zdense compress -b "$size"
	done
	for size in '' K -4K 4.5K 4X 4KK 0x1000; do
		refuses 2 'is not a size' zdense compress -b "$size"
	done
}

test_wrong_command_lines_are_explained()
{
	local command

	refuses 2 '^Usage: zdense COMMAND' zdense
	refuses 2 "'pack' is not a command" zdense pack
	refuses 2 "unknown option '-r'" zdense compress --rm -rk
	refuses 2 'no levels; choose an algorithm' zdense compress -19
	refuses 1 'not a zdense file' zdense compress -t <<<'some plain text, long enough for a header'
	refuses 2 "option '--fast'" zdense compress --fast
	refuses 2 "'-a' needs a value" zdense compress -a
	refuses 2 "'--force' takes no value" zdense compress --force=yes
	refuses 2 'takes one input' zdense compress -o c a b
	refuses 2 'choose one' zdense compress -c -o c a
	refuses 2 'name is empty' zdense compress -o '' a
	refuses 2 'changes no file' zdense test --rm a
	refuses 2 'not auto, kernel or library' zdense test --engine gpu
	refuses 1 "unknown algorithm 'zpaq'" zdense compress -a zpaq --engine library
	refuses 1 "unknown algorithm '../x'" zdense compress -a ../x
	has <(zdense --version) '^zdense [0-9]+\.[0-9]+\.[0-9]+$'
	for command in compress decompress test list estimate status; do
		has <(zdense "$command" --help) "^Usage: zdense $command"
		has <(zdense help "$command") "^Usage: zdense $command"
	done
	has <(zdense help help) '^Usage: zdense COMMAND'
	has <(zdense --help -h) '^Usage: zdense COMMAND'
}

test_verbose_names_the_engine()
{
	sample
	zdense compress -v --engine library a 2>out
	has out '^zdense: a: 164.9 KiB -> .* zdense, library engine: a.zd$'
	zdense test -v --engine=library a.zd 2>out
	has out 'library engine: OK$'
}

test_an_existing_output_needs_force()
{
	sample
	echo old >a.zd
	refuses 1 'a.zd: already exists' zdense compress --rm a
	same "$(cat a.zd)" old
	refuses 1 'not a zdense file' zdense decompress -f a.zd
	intact
	zdense compress -f a
	zdense test a.zd
	mkdir dir
	refuses 1 'dir: is a directory' zdense compress -f a -o dir
	refuses 1 'none/x: No such file' zdense compress a -o none/x
	refuses 1 'none/: No such file' zdense compress a -o none/
	files a a.zd dir
}

test_the_input_is_never_the_output()
{
	local name

	sample
	ln a hard
	ln -s a soft
	for name in a ./a hard soft; do
		refuses 1 'input as well as the output' zdense compress -f --rm a -o "$name"
	done
	refuses 1 'input as well as the output' sh -c 'zdense compress -f -o a <a'
	refuses 1 'input as well as the output' sh -c 'zdense compress -c a >>a'
	intact
}

test_only_links_that_the_user_named_are_followed()
{
	sample
	echo other >other
	ln -s other a.zd
	refuses 1 'already exists' zdense compress a
	zdense compress -f a
	same "$(cat other)" other
	[[ ! -L a.zd ]]

	ln -s other link
	zdense compress -f a -o link
	[[ -L link ]]
	cmp other a.zd

	ln -s nowhere dangling
	refuses 1 'already exists' zdense compress a -o dangling
	ln -s a alias
	zdense compress --rm alias
	files a a.zd alias alias.zd dangling link other
}

test_special_outputs_are_written_to_and_keep_the_input()
{
	sample
	zdense compress --rm a -o /dev/null 2>out
	has out 'a: kept'
	same "$(zdense compress -q --rm -c a 2>&1 >/dev/null)" ''
	mkfifo fifo
	zdense compress -fq --rm a -o fifo &
	zdense decompress -c fifo | intact -
	wait $!
	[[ -p fifo ]]
	ln -s /proc/self/fd/1 stdout
	zdense compress a -o stdout >redirected
	zdense test redirected
	refuses 1 'is not a regular file' zdense compress /dev/null
	same "$(zdense compress <(echo x) | zdense decompress)" x
	intact
}

test_long_and_odd_names_work()
{
	local long

	printf -v long '%0252d' 0
	echo x >"$long"
	zdense compress "$long"
	mv "$long" "${long}0"
	refuses 1 'File ?name too long' zdense compress "${long}0"
	files "$long.zd" "${long}0"
	refuses 1 'a\\033\[2J\\012b: No such file' zdense test $'a\e[2J\nb'
}

test_bad_files_name_the_cause_and_leave_nothing()
{
	local name cause

	sample
	zdense compress --rm a
	head -c -1 a.zd >short.zd
	cp a.zd damaged.zd
	printf 'XXXX' | dd of=damaged.zd bs=1 seek=100 conv=notrunc status=none
	cat a.zd - <<<junk >trailing.zd
	echo x | gzip >gzip.zd
	echo text >text.zd
	: >empty.zd
	printf '\211ZDN\1\377\377\377\377\0' >huge.zd
	printf '\211ZDN\2' >newer.zd
	while read -r name cause; do
		refuses 1 "$name.zd: $cause" zdense decompress --rm "$name.zd"
		refuses 1 "$name.zd: $cause" zdense test "$name.zd"
		refuses 1 "$name.zd: $cause" zdense list "$name.zd"
		rm "$name.zd"
	done <<-END
		short truncated
		damaged damaged: wrong checksum
		trailing foreign data after the end
		gzip not a zdense file: it is in gzip format
		text not a zdense file
		empty not a zdense file: it is empty
		huge damaged: claims a block size of 4294967295
		newer format version 2
	END
	files a.zd
}

run_tests "$@"
