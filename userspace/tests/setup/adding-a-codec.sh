#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Follows adding-a-codec.rst as it is printed, in a copy of the source. Each step
# builds on those before it.
# shellcheck disable=SC2016 # backquotes are markup, and the inner shell expands $0
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

unset BUILD MAKEFLAGS

# step NUMBER: its text.
step()
{
	awk -v wanted="$1." '/^[^ ]/ { inside = $1 == wanted } inside' \
		"$top_dir/Documentation/internals/adding-a-codec.rst"
}

# literal NUMBER: what that step has to be typed.
literal()
{
	step "$1" | sed -n 's/^     //p; /^$/p'
}

# run NUMBER: that step's commands. Their output is left in "log".
run()
{
	literal "$1" >commands
	has commands '^make '
	quietly env -C "$scratch/source" bash -e -o pipefail "$PWD/commands"
}

test_the_file_and_the_rows_go_in()
{
	local file row last

	step 1 >text
	step 2 | sed -n 's/^ *``\([^`]*\)`` *``\(.*\)``$/\1 \2/p' >rows
	same "$(wc -l <rows)" 3
	mkdir "$scratch/source"
	tar -c -C "$top_dir" COPYING Documentation Kbuild Makefile README.md include kunit module userspace |
		tar -x -C "$scratch/source"
	file=$(sed -n 's/^1\. Write ``\(.*\)``::$/\1/p' text)
	install -D -m 644 <(literal 1) "$scratch/source/${file:?}"
	while read -r file row; do
		file=$scratch/source/module/lib/$file
		# Rows of one kind begin alike.
		last=$(grep -n "^\s*${row:0:9}" "$file" | tail -n 1)
		sed -i "${last%%:*}a $row" "$file"
	done <rows
}

test_it_is_tested_traced_and_measured()
{
	run 3
	has log '^ok .*zdense-verify.*seven'
	has log '^ok .*zdense-golden.*seven'
	has log '^packed: 9 bytes'
	has log '^seven +[0-9]'
}

test_zram_takes_it()
{
	run 4
	has log '\[seven\]'
	has log '^ *[1-9][0-9]* +[1-9][0-9]* '
}

test_its_golden_streams_are_asked_for_and_recorded()
{
	local check=$scratch/source/userspace/tests/golden/check.sh

	refuses 1 'golden-streams ALGORITHMS=seven' sh -c '"$0" >&2' "$check"
	run 5
	quietly "$check"
}

run_tests "$@"
