#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: guest-zram.sh ALGORITHM...
# In a guest: copy the disk to zram with each algorithm, and verify it.
set -eu

grep -qw zdense_guest=1 /proc/cmdline || { echo "$0: runs only in a guest" >&2 && exit 1; }

zram=/sys/block/zram0
modprobe zram
uname -r
for algorithm; do
	echo "$algorithm" >$zram/comp_algorithm
	grep -qF "[$algorithm]" $zram/comp_algorithm
	blockdev --getsize64 /dev/vda >$zram/disksize
	dd if=/dev/vda of=/dev/zram0 bs=1M oflag=direct status=none
	read -r plain coded used _ _ _ _ raw _ <$zram/mm_stat
	[ "$(dd if=/dev/zram0 bs=1M iflag=direct status=none | md5sum)" = "${sum:=$(md5sum </dev/vda)}" ]
	echo "$algorithm $plain $coded $used $raw"
	echo 1 >$zram/reset
done
