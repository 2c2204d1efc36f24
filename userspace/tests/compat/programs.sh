#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: programs.sh [TEST]...
# Programs that follow the manual of release 1.0.0, and its files, with today's build.
# shellcheck source=userspace/tests/compat/first-release.sh
. "$(dirname "$0")/first-release.sh"
here=$top_dir/userspace/tests/compat
# shellcheck source=userspace/tests/compat/sample.sh
. "$here/sample.sh"

old_tool=$old/usr/bin/zdense
new_tool=$build_dir/zdense

old_algorithms()
{
	"$old_tool" list | awk 'NR > 1 { print $1 }'
}

# Compile against the old header, and have the old library make its streams.
run_with_the_old_library()
{
	sample >input
	cc -O2 -Wall -Werror -I"$old/usr/include" -c "$here/library_user.c"
	cc library_user.o "$old"/usr/lib/*/libzdense.a -o old
	./old input write >/dev/null
	./old input read >old.out
	same "$(grep -c 'has read its stream' old.out)" 8
}

test_a_program_works_with_the_static_library()
{
	run_with_the_old_library
	cc library_user.o -L"$build_dir" -lzdense -o new
	./new input read >new.out
	all_remain old.out new.out
}

test_a_program_works_with_the_shared_library()
{
	run_with_the_old_library
	cc library_user.o "$build_dir/libzdense.so.2" -o new
	has <(readelf -d new) 'NEEDED.*libzdense'
	LD_LIBRARY_PATH=$build_dir ./new input read >new.out
	all_remain old.out new.out
}

test_a_program_works_with_the_modules()
{
	run_with_the_old_library
	cc -O2 -Wall -Werror -I"$old/usr/include" "$here/ioctl_user.c" -o ioctl_user
	mkdir data
	mv input ./*.stream data
	"$guest_dir/run.sh" -k 6.12 -c 1 -b "$build_dir/guest/6.12" -p "$PWD/ioctl_user" -f data sh -ec '
		modprobe zdense_extra
		modprobe zdense_ioctl
		cd data
		ioctl_user input' >out
	diff <(old_algorithms | sort) <(sort out)
}

test_the_tool_reads_the_old_files()
{
	local algorithm size

	{ sample && cat "$old_tool"; } >input
	truncate -s 200000 input
	: >empty
	for algorithm in $(old_algorithms); do
		for size in 64 4K 16K 64K; do
			"$old_tool" compress -f --engine library -a "$algorithm" -b $size input empty
			"$new_tool" decompress -c --engine library input.zd empty.zd | cmp - input
		done
		sample | "$old_tool" compress --engine library -a "$algorithm" -b 4K >>samples.zd
	done
	cmp samples.zd "$here/first-release.zd"
}

# flags_of TOOL: each of the old tool's commands, with each flag in its help.
flags_of()
{
	local command

	for command in '' $("$old_tool" --help | sed -n 's/^  \([a-z][a-z]*\) .*/\1/p'); do
		"$1" ${command:+"$command"} --help | grep -oE '^ +(-[a-zA-Z], )?--[a-z-]+' | sed "s/^ */$command /"
	done
}

test_the_commands_and_flags_remain()
{
	all_remain <(flags_of "$old_tool") <(flags_of "$new_tool")
}

run_tests "$@"
