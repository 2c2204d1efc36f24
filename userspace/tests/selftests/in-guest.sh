#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: in-guest.sh FEATURES TEST...
# Run kselftests. FEATURES is what this guest is meant to have, of "crypto_comp",
# "zstd", "avx2", "neon", "16k", "64k", "scalar", "pmd_swap", "mthp_swap", "checkers"
# and "uml"; the tests are told, so a missing one fails them. A TEST that ends in "&"
# runs beside the next ones, up to the word "wait".
export KERNEL_FEATURES="$1"
shift

# For backend_test to compare our zram with.
if [ -f stock-zram.ko ]; then
	modprobe zram && rmmod zram zdense && insmod stock-zram.ko || exit
	cat /sys/block/zram0/comp_algorithm >stock-algorithms
	ls /sys/block/zram0 >stock-options
	rmmod zram
fi

status=0
for test; do
	case $test in
	*\&)
		{ echo "# ${test%&}" && "${test%&}"; } >background 2>&1 &
		;;
	wait)
		wait $! || status=1
		cat background
		;;
	*)
		echo "# $test"
		"$test" || status=1
		;;
	esac
	# Probes would slow the next test, and hold the modules.
	vector=/sys/kernel/tracing/events/vector/enable
	[ ! -e $vector ] || echo 0 >$vector
done
exit $status
