#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: programs.sh [TEST]...
# What was written against release 1.0.0, or compressed by it, with today's build.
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

test_a_program_and_the_old_tool_work_with_the_modules()
{
	run_with_the_old_library
	cc -O2 -Wall -Werror -I"$old/usr/include" "$here/ioctl_user.c" -o ioctl_user
	mkdir data
	mv input ./*.stream data
	"$old_tool" compress --engine library data/input
	"$guest_dir/run.sh" -k 6.12 -c 1 -b "$build_dir/guest/6.12" -p "$PWD/ioctl_user" -p "$old_tool" -f data sh -ec '
		modprobe zdense_extra
		modprobe zdense_ioctl
		cd data
		ioctl_user input
		zdense decompress -c --engine kernel input.zd | cmp - input
		zdense compress -c --engine kernel input | zdense decompress --engine kernel | cmp - input' >out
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
			diff <("$old_tool" list input.zd) <("$new_tool" list input.zd)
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

# settings_of SOURCE: its make targets, make variables and Kconfig symbols.
settings_of()
{
	env -u MAKEFLAGS make -C "$1" -pn BUILD="$PWD/build" clean | sed -n 's/^\.PHONY: //p' | tr ' ' '\n'
	grep -rhoE --include='*.mk' --include=Makefile '^\w+ \?=' "$1"/{Makefile,module,userspace}
	grep -rh --include=Kconfig '^config ' "$1/module"
}

test_the_targets_variables_and_kconfig_symbols_remain()
{
	all_remain <(settings_of "$old/source") <(settings_of "$top_dir")
	[[ -x $top_dir/module/add-to-kernel.sh ]]
}

# The modules' source lies under its version's number, and only DKMS reads it.
without_source()
{
	sed -E 's|(/src/zdense(-zram)?)-[0-9.]+/dkms.conf$|\1|; \|/src/zdense-(zram-)?[0-9]|d'
}

# installed_by SOURCE BUILD
installed_by()
{
	rm -rf stage
	env -u MAKEFLAGS make -s -C "$1" -o userspace BUILD="$2" install DESTDIR="$PWD/stage" >/dev/null
	find stage ! -type d | without_source
}

packaged_in()
{
	local name

	for name in zdense zdense-dkms; do
		dpkg-deb --fsys-tarfile "$1/$name"_*.deb | tar -t | without_source | sed "s/^/$name /"
	done
}

test_the_installed_paths_remain()
{
	installed_by "$old/source" "$old/source/build/deb/source/build" >old.paths
	installed_by "$top_dir" "$build_dir" >new.paths
	all_remain old.paths new.paths
	all_remain <(packaged_in "$old/source/build") <(packaged_in "$build_dir")
}

run_tests "$@"
