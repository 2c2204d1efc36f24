#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: guest-job.sh ALGORITHMS COMMAND...
#
# In a guest: run a command with all the RAM that it wants, and then with half of
# that and zram swap. Each line printed has an algorithm or "none", the KiB of RAM,
# the seconds and the pages swapped in. If the command did not finish, the seconds
# are "killed" or "slow".
set -eu
# shellcheck source=userspace/research/figures/guest-swap.sh
. "$(dirname "$0")/guest-swap.sh"
# shellcheck source=userspace/research/figures/guest-ballast.sh
. "$(dirname "$0")/guest-ballast.sh"

algorithms=$1
shift
# A command is stopped after this many times its time with enough RAM.
patience=30

pages_in()
{
	sed -n 's/^pswpin //p' /proc/vmstat
}

# run SECONDS COMMAND...: set "status", "seconds", "peak" and "swapped".
run()
{
	before=$(pages_in) status=0
	choom -n 1000 -- /usr/bin/time -qf '%e %M' -o usage timeout "$@" >answer || status=$?
	read -r seconds peak <usage || :
	swapped=$(($(pages_in) - before))
}

# Like the other runs, this one has yet to read its program.
run 600 "$@"
[ $status = 0 ]
mv answer expected
echo "none $peak $seconds $swapped"
half=$((peak / 2)) limit=$(perl -e "print $patience * $seconds")

for algorithm in $algorithms; do
	rm -f /tmp/ballast
	swap_with "$algorithm" 256M
	leave_available $half
	run "$limit" "$@"
	if [ $status = 124 ]; then
		seconds=slow
	elif [ $status != 0 ]; then
		dmesg -c | grep -q 'Out of memory: Killed'
		seconds=killed
	else
		cmp answer expected >&2
	fi
	echo "$algorithm $half $seconds $swapped"
done
