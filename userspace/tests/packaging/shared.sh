#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The shared library: its name, what it exports and needs, and its use from Python.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

library=$build_dir/libzdense.so.2

test_it_has_a_soname_and_needs_only_the_c_library()
{
	readelf -dW "$library" >dynamic
	has dynamic 'SONAME.*\[libzdense\.so\.2\]'
	lacks dynamic TEXTREL
	lacks <(sed '/\[libc\.so/d' dynamic) NEEDED
	has <(readelf -lW "$library") 'GNU_STACK.* RW '
	same "zdense $(readlink "$library" | sed 's/^libzdense\.so\.2\.//')" "$(zdense --version)"
}

test_it_exports_exactly_the_header()
{
	"${CC:-cc}" -E -P "$top_dir/include/zdense.h" | grep -oE '\bzdense_\w+\(' | tr -d '(' | sort >declared
	has declared '^zdense_compress$'
	nm -D --defined-only --with-symbol-versions "$library" | awk '$2 != "A" { print $3 }' >exported
	lacks <(sed '/@@ZDENSE_[0-9.]*$/d' exported) .
	cut -d@ -f1 exported | sort | diff declared -
}

test_python_round_trips_with_every_algorithm()
{
	python3 "$test_dir/packaging/round_trip.py" "$library" "$top_dir/COPYING" >names
	has names '^zdense-fast$'
	has names '^bwt-rle$'
}

# link VARIABLE...: link the library anew, from the objects that are there.
link()
{
	local target

	target=out/$(readlink "$library")
	mkdir -p out
	rm -f out/libzdense*
	env -u MAKEFLAGS make -s -C "$top_dir" BUILD="$build_dir" SHARED_LIB="$PWD/$target" "$@" "$PWD/$target"
}

test_flags_for_a_static_tool_do_not_break_it()
{
	link LDFLAGS=-static
	has <(readelf -dW out/libzdense.so.2) SONAME
	link LDFLAGS=-Wl,--no-such-option >said
	has said 'is left out$'
	files out said
}

run_tests "$@"
