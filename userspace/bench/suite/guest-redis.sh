#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: guest-redis.sh ALGORITHM SLOTS SLOT_KIB
# In a guest: feed Redis the disk a slot at a time until memory runs out.
# shellcheck shell=dash
set -eu

zram=/sys/block/zram0
modprobe zram
echo "$1" >$zram/comp_algorithm
grep -qF "[$1]" $zram/comp_algorithm
echo 2G >$zram/disksize
mkswap /dev/zram0
swapon /dev/zram0
# What distributions set for zram.
echo 0 >/proc/sys/vm/page-cluster
echo 180 >/proc/sys/vm/swappiness

redis-server --port 0 --unixsocket socket --save '' --disable-thp yes >/dev/null &
echo 1000 >/proc/$!/oom_score_adj
until [ -S socket ]; do
	kill -0 $!
	sleep 1
done

for slot in $(seq 0 $(($2 - 1))); do
	dd if=/dev/vda bs=64K skip=$((slot * $3 / 64)) count=$(($3 / 64)) iflag=direct status=none |
		redis-cli -s socket --pipe --pipe-timeout 0 >/dev/null || break
	state=$(printf 'GET records\nINFO memory\n' | redis-cli -s socket) || break
	echo "$state" | awk -F '[:\r]' 'NR == 1 { records = $1 } $1 == "used_memory" { print "held", records, $2 }'
	echo "DBG $(cat /proc/uptime) $(cat $zram/mm_stat) $(grep pswp /proc/vmstat | xargs)"
done
dmesg | grep 'Out of memory: Killed process .*redis-server' ||
	{ echo "Redis was not killed for lack of memory" && exit 1; }
