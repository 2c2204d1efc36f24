#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A job that finishes before "zdense enable" finishes after it. These tests give no
# option, and do not look at what enable prints or sets up. Each needs a new guest;
# run-defaults.sh boots it.
# shellcheck source=userspace/tests/tap.sh
. /tmp/tap.sh

grep -qw zdense_guest=1 /proc/cmdline || fail "this runs only in a guest" || exit

ram=$(awk '/^MemTotal/ { print int($2 / 1024) }' /proc/meminfo)
group=/sys/fs/cgroup/job

# swap_to DEVICE [PRIORITY]
swap_to()
{
	mkswap "$1" >/dev/null
	swapon ${2:+-p "$2"} "$1"
}

# stock_zram MIB PRIORITY
stock_zram()
{
	modprobe zram
	echo zstd >/sys/block/zram0/comp_algorithm
	echo "$1M" >/sys/block/zram0/disksize
	swap_to /dev/zram0 "$2"
}

# job MIB KIND: it is the OOM killer's only choice. "reached" ends with how far it got.
job()
{
	(
		echo 1000 >/proc/self/oom_score_adj
		echo $BASHPID >$group/cgroup.procs
		exec fill-memory "$@" >reached
	)
}

# still_finishes MIB KIND
still_finishes()
{
	quietly zdense enable
	job "$@" || fail "after enable, the job ended at $(tail -n 1 reached) of $1 MiB"
}

# finishes_before_and_after MIB KIND
finishes_before_and_after()
{
	job "$@"
	still_finishes "$@"
}

test_noise_reaches_the_disk()
{
	swap_to /dev/vda
	finishes_before_and_after $((2 * ram)) noise
}

test_noise_reaches_a_disk_that_came_before_zram()
{
	stock_zram "$ram" 5
	swap_to /dev/vda 10
	finishes_before_and_after $((2 * ram)) noise
}

# The limit comes after enable, as that of a service which starts later does.
cgroup_holds_many_times_its_limit()
{
	echo 16M >$group/memory.max
	job 112 records
	echo max >$group/memory.max
	quietly zdense enable
	echo 16M >$group/memory.max
	job 112 records
}

test_a_cgroup_still_overflows_to_zram()
{
	stock_zram 128 100
	cgroup_holds_many_times_its_limit
}

test_a_cgroup_still_overflows_to_the_disk()
{
	swap_to /dev/vda
	cgroup_holds_many_times_its_limit
}

# How much a guest holds varies by a few percent from run to run.
test_one_core_holds_as_much_text_as_with_zstd()
{
	local status=0

	# Without this reserve, stock zram can hang a small x86 machine whose RAM runs out.
	echo 32 >/proc/sys/vm/lowmem_reserve_ratio
	stock_zram "$ram" 100
	job $((10 * ram)) hex || status=$?
	same "$(kill -l $status)" KILL
	still_finishes $(($(tail -n 1 reached) * 97 / 100)) hex
}

echo -1000 >/proc/self/oom_score_adj
mkdir -p /etc /var/lib
mount -t cgroup2 none /sys/fs/cgroup
echo +memory >/sys/fs/cgroup/cgroup.subtree_control
mkdir $group
run_tests "$@"
