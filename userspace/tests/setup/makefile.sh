#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# "make help" against the real targets, and the refusal of other systems.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

# The steps of other targets, and the variants that one line of the help covers.
unlisted='crc32c-for-arm64|trace-kernel|compiler|programs|zram-source|bench-(tool|kernel)|papers-program|fuzzer-.*'
unlisted+='|kbuild-objects|kunit-(kernel|sanitized)|(kunit|selftests)-for-.*|guest-.*-arm.*'
unlisted+='|arm64-sampler|clang-(6.1|newest)-arm64'

run_make()
{
	env -u MAKEFLAGS make -s -C "$top_dir" BUILD="$PWD/build" "$@"
}

# listed MARK: the targets in the help that have MARK, a pattern, in the margin.
listed()
{
	run_make help | sed -nE "s/^$1 ([a-z][a-z0-9.-]*)  .*/\\1/p" | sort
}

# system ID VERSION ARCHITECTURE MACHINE: a mock, where apt only leaves a trace.
system()
{
	mkdir -p bin
	printf 'ID=%s\nID_LIKE=debian\nVERSION_ID="%s"\nPRETTY_NAME="%s"\n' "$1" "$2" "$1 $2" >os-release
	printf '#!/bin/sh\necho %s\n' "$3" >bin/dpkg
	printf '#!/bin/sh\necho %s\n' "$4" >bin/uname
	printf '#!/bin/sh\ntouch %q; exit 1\n' "$PWD/apt-ran" >bin/apt-get
	chmod +x bin/*
	export OS_RELEASE=$PWD/os-release ZDENSE_CACHE=$PWD/cache PATH=$PWD/bin:$PATH
}

nothing_happened()
{
	files bin bin/apt-get bin/dpkg bin/uname os-release
}

test_the_help_lists_exactly_the_targets()
{
	run_make -pn help | sed -n 's/^\.PHONY: //p' | tr ' ' '\n' | grep -vxE "$unlisted" | sort -u >real
	has real '^demo$'
	listed '[ *]' | diff real -
}

test_each_marked_target_stops_at_once_on_another_system()
{
	local target count=0

	system ubuntu 24.04 amd64 x86_64
	for target in $(listed '\*'); do
		refuses 2 'Debian 12 or 13 on x86-64' run_make -j2 "$target"
		has "$scratch/message" '^ubuntu 24.04 on amd64'
		has "$scratch/message" 'podman run .* debian:13 '
		has "$scratch/message" "make BUILD=[a-z/]* $target'\$"
		count=$((count + 1))
	done
	((count >= 3))
	nothing_happened
}

test_no_other_target_is_refused()
{
	local targets

	system fedora 42 amd64 x86_64
	mapfile -t targets < <(listed ' ')
	# This only reads the rules, which is when a target is refused.
	# shellcheck disable=SC2016 # for make to expand
	echo '$(error all rules were read)' >last.mk
	refuses 2 'all rules were read' run_make -f Makefile -f "$PWD/last.mk" "${targets[@]}"
}

test_only_debian_12_and_13_on_amd64_are_accepted()
{
	local need=$top_dir/userspace/tests/guest/need-debian.sh version

	for version in 12 13; do
		system debian $version amd64 x86_64
		"$need"
	done
	for version in 11 14 ''; do
		system debian "$version" amd64 x86_64
		refuses 1 "^debian $version on amd64" "$need"
	done
	system derivative 12 amd64 x86_64
	refuses 1 '^derivative 12' "$need"
	system debian 13 i386 x86_64
	refuses 1 'on i386' "$need"
	system debian 13 arm64 aarch64
	refuses 1 'Run the container on an x86-64 machine' "$need"
	rm os-release
	refuses 1 'an unknown system' "$need"
}

test_the_scripts_install_nothing_on_another_system()
{
	system ubuntu 24.04 amd64 x86_64
	refuses 1 'did not install: absent' "$top_dir/userspace/tests/guest/install-packages.sh" absent
	refuses 1 'Debian 12 or 13' "$top_dir/userspace/tests/guest/fetch-kernel.sh" 6.1
	refuses 1 'Debian 12 or 13' "$top_dir/.ci/run"
	nothing_happened
}

run_tests "$@"
