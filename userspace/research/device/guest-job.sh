#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: guest-job.sh JOB none
#        guest-job.sh JOB DEVICE KIB [trace]
#
# In a guest: run a job with all the RAM, or with KIB for it and the swap device
# together. Print what time-job measures and the device's pack_stat, with "killed=1" or
# "slow=1" if the job did not finish. Its output goes to the file "answer", and the
# device's events to "events".
set -eu
here=$(dirname "$0")
# shellcheck source=userspace/research/figures/guest-swap.sh
. "$here/../figures/guest-swap.sh"
# shellcheck source=userspace/research/figures/guest-ballast.sh
. "$here/../figures/guest-ballast.sh"

job=$1 device=$2 trace=${4-}
patience=90
tracing=/sys/kernel/tracing

if [ "$device" = none ]; then
	./time-job --peak usage ./job.sh "$job" >answer
	exec cat usage
fi

# The buffer is taken before the job's RAM is measured out. The usual clock counts
# only ticks here.
if [ "$trace" ]; then
	patience=900
	mount -n -t tracefs none $tracing
	echo 98304 >$tracing/buffer_size_kb
	echo mono >$tracing/trace_clock
	for event in write read free; do
		echo 1 >$tracing/events/zramdense/zramdense_$event/enable
	done
	echo 0 >$tracing/tracing_on
fi
leave_available "$3"
swap_with "$device" $((4 * $3))K
[ ! "$trace" ] || echo 1 >$tracing/tracing_on

status=0 outcome=
./time-job usage choom -n 1000 -- timeout -s KILL $patience ./job.sh "$job" >answer || status=$?
if ! grep -qx 'oom_kill 0' /proc/vmstat; then
	outcome=killed=1
elif [ $status = 137 ]; then
	outcome=slow=1
elif [ $status != 0 ]; then
	exit $status
fi

if [ "$trace" ]; then
	echo 0 >$tracing/tracing_on
	rm /tmp/ballast
	if grep -E '(overrun|dropped events): [^0]' $tracing/per_cpu/*/stats >&2; then
		echo "$0: events were lost" >&2
		exit 1
	fi
	cat $tracing/trace >events
fi
counters=
[ ! -e "$zram/pack_stat" ] || counters=$(tr ' \n' '= ' <"$zram/pack_stat")
echo "$(cat usage) ram=$3 $counters$outcome"
