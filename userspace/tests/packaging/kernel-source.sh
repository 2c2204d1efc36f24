#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What "make zram" and add-to-kernel.sh make of a kernel's source, short of building.
# shellcheck disable=SC2317,SC2329 # run_tests calls the functions
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"
# shellcheck source=userspace/tests/tap.sh
. "$top_dir/userspace/tests/tap.sh"

kernel=$("$guest_dir/fetch-kernel.sh" 6.12)
old_kernel=$("$guest_dir/fetch-kernel.sh" 6.1)
add=$top_dir/module/add-to-kernel.sh
zram=drivers/block/zram
unset MAKEFLAGS

# Copy to "tree" all that the two read or change.
copy_tree()
{
	mkdir tree
	tar -c -C "$kernel/source" Makefile crypto/{Kconfig,Makefile} $zram | tar -x -C tree
}

# zram_is_refused PATTERN [HEADERS]: and no earlier driver is left to be installed.
zram_is_refused()
{
	mkdir -p out/zram
	touch out/zram/zram.ko
	refuses 2 "$1" make -s -C "$top_dir" zram BUILD="$PWD/out" KDIR="${2:-$kernel/build}" KSRC="$PWD/tree"
	same "$(find out -name '*.ko')" ""
}

test_zram_refuses_another_version()
{
	copy_tree
	sed -i 's/^SUBLEVEL = .*/SUBLEVEL = 0/' tree/Makefile
	zram_is_refused 'does not match the kernel: .* is Linux 6\.12\.0, and .* is 6\.12\.[1-9]'
}

test_zram_refuses_an_old_driver_of_no_version()
{
	copy_tree
	rm tree/Makefile tree/$zram/backend_*
	zram_is_refused 'does not match the kernel: its zram is older than 6\.12'
}

test_zram_names_the_missing_source()
{
	zram_is_refused 'set KSRC to the source of Linux 6\.12\..*linux-source-6\.12'
}

test_zram_is_not_needed_on_6_1()
{
	zram_is_refused 'nothing to build' "$old_kernel/build"
}

test_an_unknown_table_is_refused()
{
	copy_tree
	sed -i 's/^\tNULL$/\t0/' tree/$zram/zcomp.c
	zram_is_refused 'table of backends'
	cp -r tree before
	refuses 1 'table of backends' "$add" tree
	diff -r before tree
}

test_adding_refuses_another_directory()
{
	refuses 1 'not the source tree' "$add" .
	same "$(ls -A)" ""
}

test_adding_again_only_updates()
{
	copy_tree
	quietly "$add" tree
	has tree/crypto/Makefile 'CONFIG_CRYPTO_ZDENSE\) \+= zdense/'
	has tree/$zram/Kconfig 'crypto/zdense/module/zram/Kconfig'
	cp -r tree first
	mkdir -p tree/crypto/zdense/module/old/deep
	touch tree/crypto/zdense/module/{gone.c,old/deep/gone.c,old/deep/gone.o}
	echo changed >tree/crypto/zdense/module/core/main.c
	quietly "$add" tree
	diff -r first tree
}

run_tests "$@"
