#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# zdense status against the real zram-generator: 1.1 of Debian 12, and 1.2 of 13.
# In its test mode the generator only writes units, and hands the name of each
# algorithm that the kernel lacks to modprobe, which is a mock here.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"
# shellcheck source=userspace/tests/guest/common.sh
. "$test_dir/guest/common.sh"

program=systemd/system-generators/zram-generator
main=systemd/zram-generator.conf

fetch_generator()
{
	private_apt "$2/apt" "$1"
	mkdir -p "$2/usr/lib"
	ln -s usr/lib "$2/lib"
	unpack_packages "$2" systemd-zram-generator libc6 libgcc-s1
	rm -r "$2/apt"
}

# write FILES: each is PATH=TEXT with printf's escapes, and "|" separates them.
write()
{
	local files file

	rm -rf root/{etc,run,usr/local,usr/lib/$main*} units
	mkdir units
	: >root/proc/cmdline
	IFS='|' read -ra files <<<"${1//@/compression-algorithm}"
	for file in "${files[@]}"; do
		[[ $file == /* ]] || file=/etc/$main=$file
		mkdir -p "root$(dirname "${file%%=*}")"
		printf %b "${file#*=}" >"root${file%%=*}"
	done
}

# Each of these two prints the devices that are made, and their first algorithms.
# Further algorithms are named so that they can be told from those.
ask_generator()
{
	local libs=$1/usr/lib/x86_64-linux-gnu

	: >asked
	env -i PATH="$PWD/bin" ZRAM_GENERATOR_ROOT=root "$libs/ld-linux-x86-64.so.2" \
		--library-path "$libs" "$1/usr/lib/$program" units &>/dev/null || :
	find units -maxdepth 1 -name 'dev-*.swap' | sed 's/.*dev-//; s/.swap$//' | sort
	sed -n 's/^crypto-\(a.*\)/\1/p' asked | sort
}

ask_status()
{
	zdense status --root root | tr -s '\n ' ' ' | sed -E 's/zram[0-9]+: not set up|zswap:/\n&/g' |
		sed -E '/^zram.*WARNING/!d; /makes no|rejects|switches|cannot read/d' >made
	sed -En '/asks for|is to set it up/p' made | cut -d: -f1 | sort
	sed -n 's/.* asks for \(a[^.]*\)\..*/\1/p' made | sort
}

# agrees SUITE
agrees()
{
	local generator=$cache/generator-$1 files count=0

	cached "generator-$1" fetch_generator "$1"
	mkdir -p bin root/proc/sys/kernel "root/usr/lib/${program%/*}"
	cp "$generator/usr/lib/$program" "root/usr/lib/$program"
	echo 6.12.0 >root/proc/sys/kernel/osrelease
	echo 'MemTotal: 8192000 kB' >root/proc/meminfo
	printf '#!/bin/sh\necho "$*" >>asked\n' >bin/modprobe
	printf '#!/bin/sh\nexit 1\n' >bin/systemd-detect-virt
	chmod +x bin/*
	while read -r files; do
		write "$files"
		same "$files: $(ask_status | paste -sd/)" "$files: $(ask_generator "$generator" | paste -sd/)"
		count=$((count + $(wc -l <asked)))
	done <"$test_dir/tool/generator-cases"
	((count > 20))
}

test_status_agrees_with_version_1_1()
{
	agrees bookworm
}

test_status_agrees_with_version_1_2()
{
	agrees trixie
}

run_tests "$@"
