#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A job that finishes before "zdense enable" finishes after it, and data that compresses
# is limited by the RAM and not by slots. These tests give no option, and do not look
# at what enable prints or sets up. Each needs a new guest; run-defaults.sh boots it.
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

# The kernel's reserve grows only with the square root of the RAM. This is what it
# would be without huge pages, which in a guest of this size make it ample.
test_noise_reaches_the_disk_in_a_large_guest()
{
	echo never >/sys/kernel/mm/transparent_hugepage/enabled
	echo 5700 >/proc/sys/vm/min_free_kbytes
	swap_to /dev/vda
	still_finishes "$ram" noise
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

test_a_job_that_cannot_fit_is_killed_and_swap_goes_on()
{
	local status=0

	quietly zdense enable
	job $((2 * ram)) noise || status=$?
	same "$(kill -l $status)" KILL
	job "$ram" sparse
}

small_disk()
{
	mkswap /dev/vda $(($1 << 10)) >/dev/null
	swapon /dev/vda
}

holds_three_times_the_ram()
{
	still_finishes $((3 * ram)) sparse
	zdense status --check
}

test_three_times_the_ram_is_held()
{
	holds_three_times_the_ram
}

test_three_times_the_ram_is_held_beside_a_small_disk()
{
	small_disk 64
	holds_three_times_the_ram
}

test_three_times_the_ram_is_held_behind_zswap()
{
	small_disk 64
	echo Y >/sys/module/zswap/parameters/enabled
	holds_three_times_the_ram
}

# A large device of the same priority would keep the pages from it.
test_noise_fills_a_small_disk()
{
	small_disk $((ram * 3 / 5))
	finishes_before_and_after $(($(available) + ram * 3 / 5 - ram / 4)) noise
}

test_noise_reaches_the_disk_when_much_of_the_ram_is_locked()
{
	mkdir /locked
	mount -t ramfs none /locked
	dd if=/dev/zero of=/locked/file bs=1M count=$((ram * 2 / 5)) 2>/dev/null
	swap_to /dev/vda
	finishes_before_and_after "$ram" noise
}

start_earlyoom()
{
	earlyoom >>earlyoom.log 2>&1 &
	eventually grep -q 'mem avail' earlyoom.log
}

# earlyoom_ends KIND [or-kernel]: swapping noise to RAM frees nothing, so the last tenth
# goes in one burst, and the kernel can be quicker. But swap must be full by then.
earlyoom_ends()
{
	local status=0

	job $((10 * ram)) "$1" || status=$?
	echo "$1: $(tail -n 1 reached) MiB in $ram"
	if [[ ${2-} ]] && grep -q '^oom_kill 1' /proc/vmstat; then
		dmesg | awk '/Free swap/ { free = $NF + 0 } /Total swap/ { total = $NF + 0 }
			END { print "The kernel was first, with " free " of " total " KiB free"; exit free * 10 > total }'
		return
	fi
	same "$(grep oom_kill /proc/vmstat)" 'oom_kill 0'
	has earlyoom.log 'sending SIG[A-Z]* to process .*fill-memory'
	((status > 128))
	: >earlyoom.log
}

has_areas()
{
	(($(grep -c ^/ /proc/swaps) == $1))
}

test_earlyoom_acts_on_data_that_compresses_and_swap_shrinks_again()
{
	local kind

	start_earlyoom
	quietly zdense enable
	for kind in records hex sparse; do
		earlyoom_ends "$kind"
		eventually has_areas 1
	done
	zdense status --check
}

test_earlyoom_acts_on_noise()
{
	start_earlyoom
	quietly zdense enable
	earlyoom_ends noise or-kernel
}

test_earlyoom_lets_three_times_the_ram_be_held()
{
	start_earlyoom
	holds_three_times_the_ram
}

# What compresses well must not leave so many slots that noise cannot fill them.
test_earlyoom_acts_on_noise_beside_data_that_compresses()
{
	start_earlyoom
	quietly zdense enable
	mount -t tmpfs -o size=1G none /mnt
	yes "$(seq 100)" | dd of=/mnt/data bs=1M count="$ram" iflag=fullblock 2>/dev/null || :
	same "$(stat -c %s /mnt/data)" $((ram << 20))
	earlyoom_ends noise or-kernel
}

# Linux 7.3 hangs if two areas of equal priority have free slots when RAM runs out.
test_earlyoom_acts_on_noise_beside_a_small_disk_and_data_that_compresses()
{
	small_disk 64
	test_earlyoom_acts_on_noise_beside_data_that_compresses
}

has_no_equals()
{
	awk 'seen[$5]++ { exit 1 }' /proc/swaps
}

# swap_out SOURCE MIB: so much more of it goes to swap, with RAM to spare.
swap_out()
{
	(
		echo $BASHPID >$group/cgroup.procs
		dd if="$1" bs=1M count="$2" 2>/dev/null >>/mnt/data
	)
	echo 1G 2>/dev/null >$group/memory.reclaim || :
}

test_earlyoom_leaves_no_equals_once_noise_is_followed_by_zeros()
{
	small_disk $((ram / 2))
	start_earlyoom
	quietly zdense enable
	mount -t tmpfs -o size=1G none /mnt
	swap_out /dev/urandom $((ram / 2))
	swap_out /dev/urandom $((ram / 5))
	swap_out /dev/urandom $((ram / 5))
	eventually has_areas 3
	swap_out /dev/zero $((ram / 4))
	swap_out /dev/zero $((ram / 4))
	eventually has_no_equals
	cat /proc/swaps
	(($(grep -c zramdense /proc/swaps) > 1))
}

# earlyoom_acts_no_earlier KIND PERCENT [or-kernel]: what a guest holds varies by a few percent.
earlyoom_acts_no_earlier()
{
	local before

	start_earlyoom
	earlyoom_ends "$1"
	before=$(tail -n 1 reached)
	quietly zdense enable
	earlyoom_ends "$1" "${3-}"
	(($(tail -n 1 reached) >= before * $2 / 100))
}

test_earlyoom_acts_no_earlier_than_on_zram()
{
	echo 32 >/proc/sys/vm/lowmem_reserve_ratio
	stock_zram $((ram * 3 / 4)) 100
	earlyoom_acts_no_earlier hex 97
}

# Noise repays none of the RAM that the modules and the kernel's reserve take.
test_earlyoom_acts_no_earlier_on_noise_than_with_a_disk_alone()
{
	small_disk $((ram / 2))
	earlyoom_acts_no_earlier noise 93 or-kernel
}

available()
{
	awk '/^MemAvailable/ { print int($2 / 1024) }' /proc/meminfo
}

# matrix SWAP DATA: the job needs most of what the RAM and this swap can hold.
matrix()
{
	local size

	size=$(($(available) * 3 / 4))
	echo 32 >/proc/sys/vm/lowmem_reserve_ratio
	[[ $1 != zram && $1 != both ]] || stock_zram $((ram / 2)) 100
	[[ $1 != zswap ]] || echo Y >/sys/module/zswap/parameters/enabled
	if [[ $1 != none && $1 != zram ]]; then
		swap_to /dev/vda
		size=$((2 * ram))
	elif [[ $1 == zram && $2 != noise ]]; then
		size=$((size + ram / 5))
	fi
	finishes_before_and_after $size "$2"
}

IFS=_ read -r _ kind swap data _ <<<"$1"
[[ $kind != matrix ]] || eval "$1() { matrix $swap $data; }"

for pid in $$ $PPID; do
	echo -1000 >"/proc/$pid/oom_score_adj"
done
mkdir -p /etc /var/lib
mount -t cgroup2 none /sys/fs/cgroup
echo +memory >/sys/fs/cgroup/cgroup.subtree_control
mkdir $group
run_tests "$@"
