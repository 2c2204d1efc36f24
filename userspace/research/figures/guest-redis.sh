#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: guest-redis.sh ALGORITHM SECONDS
#
# In a guest: feed Redis the file "commands" until memory runs out, and leave its
# answers in "replies". The kernel may thrash for long before it kills Redis. So once
# SECONDS pass without another count of records, leave the file "stalled" and stop.
set -eu
# shellcheck source=userspace/research/figures/guest-swap.sh
. "$(dirname "$0")/guest-swap.sh"

# await_stall SECONDS
await_stall()
{
	count=0 before=
	until [ "$count" = "$before" ]; do
		sleep "$1"
		before=$count count=$(grep -c ^records: replies || :)
	done
}

swap_with "$1" 1G

# Near the end, each run of Redis's timer has to swap its way through.
./redis-server --port 0 --unixsocket /dev/redis --save '' --hz 1 >/dev/null &
server=$!
echo 1000 >/proc/$server/oom_score_adj
until [ -S /dev/redis ]; do
	kill -0 $server
	sleep 0.1
done

# Only a server that outlasts the commands is shut down.
{ redis-cli -s /dev/redis <commands >replies && kill $server; } 2>/dev/null &
{ await_stall "$2" && : >stalled && kill -KILL $server; } &
wait $server || :
