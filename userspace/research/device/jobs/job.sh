#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: job.sh JOB
# In a guest: do one of the jobs, whose output is the same in every run.
set -eu

# lookups skewed|uniform COUNT
lookups()
{
	./redis-server --port 0 --unixsocket /dev/redis --save '' --hz 1 \
		--busy-reply-threshold 0 >/dev/null &
	until [ -S /dev/redis ]; do
		kill -0 $!
		sleep 0.02
	done
	redis-cli -e -s /dev/redis -x EVAL "$(cat lookups.lua)" 0 "$@" </usr/share/misc/pci.ids
	kill -KILL $!
}

case $1 in
skewed) lookups skewed 40000 ;;
uniform) lookups uniform 20000 ;;
query) exec sqlite3 -bail :memory: '.read orders.sql' ;;
compile) exec g++ -O2 -S word-count.cc -o - ;;
heap) PYTHONHASHSEED=1 exec python3 -B -S heap.py ;;
switch) PERL_HASH_SEED=1 PYTHONHASHSEED=1 exec perl switch.pl ;;
*) echo "$0: unknown job '$1'" >&2 && exit 1 ;;
esac
