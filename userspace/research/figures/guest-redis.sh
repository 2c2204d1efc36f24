#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: guest-redis.sh ALGORITHM
# In a guest: feed Redis the file "commands" until memory runs out.
set -eu

grep -qw zdense_guest=1 /proc/cmdline || { echo "$0: runs only in a guest" >&2 && exit 1; }

zram=/sys/block/zram0
echo "$1" >$zram/comp_algorithm
grep -qF "[$1]" $zram/comp_algorithm
echo 1G >$zram/disksize
mkswap -q /dev/zram0
swapon /dev/zram0
# What distributions set for zram.
echo 0 >/proc/sys/vm/page-cluster
echo 180 >/proc/sys/vm/swappiness

# Near the end, each run of Redis's timer has to swap its way through.
./redis-server --port 0 --unixsocket /dev/redis --save '' --hz 1 >/dev/null &
server=$!
echo 1000 >/proc/$server/oom_score_adj
until [ -S /dev/redis ]; do
	kill -0 $server
	sleep 0.1
done

# Only a server that outlasts the commands is shut down.
{ redis-cli -s /dev/redis <commands && kill $server; } 2>/dev/null &
wait $server || :
