# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# For the scripts that swap to zram in a guest.

grep -qw zdense_guest=1 /proc/cmdline || { echo "$0: runs only in a guest" >&2 && exit 1; }

# swap_with ALGORITHM SIZE: start afresh, with what distributions set for zram.
swap_with()
{
	zram=/sys/block/zram0

	! grep -q zram0 /proc/swaps || swapoff /dev/zram0
	echo 1 >$zram/reset
	echo "$1" >$zram/comp_algorithm
	grep -qF "[$1]" $zram/comp_algorithm
	echo "$2" >$zram/disksize
	mkswap -q /dev/zram0
	swapon /dev/zram0
	echo 0 >/proc/sys/vm/page-cluster
	echo 180 >/proc/sys/vm/swappiness
}
