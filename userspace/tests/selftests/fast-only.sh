#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The build that has zdense-fast alone, for Linux 6.12. Run "make selftests" first.
# shellcheck disable=SC2317,SC2329 # run_tests calls the functions
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"
# shellcheck source=userspace/tests/tap.sh
. "$top_dir/userspace/tests/tap.sh"

kernel=$("$guest_dir/fetch-kernel.sh" 6.12)
build=$(realpath "${BUILD:-$top_dir/build}")
modules=$build/fast-only
unset MAKEFLAGS

# make_zram VALUE
make_zram()
{
	make -s -j"$(nproc)" -C "$top_dir" zram ZDENSE_FAST_ONLY="$1" MODULE_DIR="$modules" ZRAM_DIR="$modules/zram" \
		KDIR="$kernel/build" KSRC="$kernel/source" KCFLAGS=-Werror \
		CONFIG_DEBUG_INFO= CONFIG_DEBUG_INFO_BTF_MODULES=
}

test_a_wrong_value_is_refused()
{
	refuses 2 "ZDENSE_FAST_ONLY is 'yes'; set it to y or n" make_zram yes
}

test_it_takes_at_most_80_kib()
{
	local bytes

	# As an earlier build of everything would have left it.
	mkdir -p "$modules"
	touch "$modules/zdense_extra.ko"
	quietly make_zram y
	same "$(find "$modules" -name '*.ko' -printf '%f\n' | sort | xargs)" 'zdense.ko zdense_ioctl.ko zram.ko zramdense.ko'
	same "$(modinfo -F alias "$modules/zdense.ko" | grep '^crypto-' | xargs)" crypto-zdense-fast
	bytes=$(size "$modules/zdense.ko" | awk 'NR == 2 { print $4 }')
	echo "$bytes bytes of code and data"
	((bytes <= 80 * 1024))
}

test_it_exports_what_the_library_does()
{
	quietly make_zram y
	same "$(cut -f2 "$modules/Module.symvers" | grep ^zdense_ | sort | xargs)" \
		"$(grep -o 'zdense_[a-z_]*' "$top_dir/userspace/lib/libzdense.map" | sort | xargs)"
}

test_it_swaps_through_zram()
{
	quietly make_zram y
	quietly "$guest_dir/run.sh" -s -k 6.12 -b "$modules" -p "$build/selftests/zram_test" \
		sh -ec 'zram_test -v zd_zdense_fast_codec; cat /sys/block/zram0/comp_algorithm'
	has log '^ok .* codec\.zd_zdense_fast_codec\.swap'
	same "$(tail -n 1 log | grep -oE '[a-z0-9-]*(zdense|bwt|csn)[a-z0-9-]*')" zdense-fast
}

test_zramdense_packs_with_it()
{
	quietly make_zram y
	same "$(modinfo -F depends "$modules/zramdense.ko")" zdense
	quietly "$guest_dir/run.sh" -s -k 6.12 -b "$modules" -p "$build/selftests/dense_pack_test" \
		sh -ec 'dense_pack_test; cat /sys/block/zramdense0/comp_algorithm'
	has log '^# Totals: pass:[1-9][0-9]* fail:0'
	same "$(tail -n 1 log | xargs)" '[zdense-fast]'
}

run_tests "$@"
