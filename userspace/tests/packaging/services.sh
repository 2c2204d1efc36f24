#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The scripts for boot and the timer, on a real kernel with kmod. This runs in a
# guest only; run-services.sh boots it.
# shellcheck source=userspace/tests/tap.sh
. /tmp/tap.sh

zram=/sys/block/zram0
modules=/lib/modules/$(uname -r)

coded_bytes()
{
	awk '{ print $2 }' $zram/mm_stat
}

# ticks COMMAND...: the hundredths of a second that it spends in the kernel.
ticks()
{
	local TIMEFORMAT=%2S

	{ time "$@" >/dev/null; } 2>&1 | sed 's/\.//; s/^0*\(.\)/\1/'
}

test_the_timer_does_each_page_once()
{
	local before work again

	modprobe zram
	echo lz4 >$zram/comp_algorithm
	echo algo=zdense-max >$zram/recomp_algorithm
	echo 8M >$zram/disksize
	seq 1000000 1614399 >data
	dd if=data of=/dev/zram0 bs=1M conv=fsync 2>/dev/null
	before=$(coded_bytes)
	/tmp/recompress.sh
	same "$(coded_bytes)" "$before"
	work=$(ticks /tmp/recompress.sh)
	before=$(coded_bytes)
	# The script has left nothing to do, and the driver decodes nothing to see that.
	again=$(ticks sh -c "echo type=idle >$zram/recompress")
	same "$(coded_bytes)" "$before"
	echo "ticks: $work, then $again"
	((again * 20 < work))
	cmp -n "$(wc -c <data)" data /dev/zram0
	modprobe -r zram
}

# recompressed_by PRIORITY:ALGORITHM...: the bytes that two runs of the timer leave.
recompressed_by()
{
	local choice

	modprobe zram
	echo lz4 >$zram/comp_algorithm
	for choice; do
		echo "priority=${choice%:*} algo=${choice#*:}" >$zram/recomp_algorithm
	done
	echo 8M >$zram/disksize
	seq 1000000 1032767 | dd of=/dev/zram0 bs=1M conv=fsync 2>/dev/null
	rm -rf /run/zdense
	/tmp/recompress.sh >&2
	/tmp/recompress.sh >&2
	coded_bytes
	modprobe -r zram
}

test_the_timer_reaches_zdense_max_at_any_priority()
{
	local choices

	recompressed_by 1:zdense-max >alone
	for choices in 2:zdense-max '1:zstd 2:zdense-max' '1:zdense-max 3:zstd'; do
		# shellcheck disable=SC2086 # they are words
		recompressed_by $choices >bytes
		diff alone bytes
	done
}

test_a_driver_that_loads_is_not_left_loaded()
{
	/tmp/boot.sh
	[[ ! -e /sys/module/zram && ! -e /run/modprobe.d ]]
}

test_a_refused_driver_gives_way_until_the_next_boot()
{
	mkdir -p "$modules/kernel/drivers/block/zram" \
		/run/systemd/generator/systemd-zram-setup@zram1.service.d
	cp /tmp/stock-zram.ko "$modules/kernel/drivers/block/zram/zram.ko"
	: >"$modules/zdense.ko"
	refuses 1 'could not insert' modprobe zram
	/tmp/boot.sh
	same "$(echo /dev/zram*)" '/dev/zram0 /dev/zram1'
	modprobe zram num_devices=3
	[[ -e /dev/zram2 ]]
	modprobe -r zram
	[[ ! -e /dev/zram0 ]]
	modprobe zram
	same "$(echo /dev/zram*)" /dev/zram0
}

run_tests "$@"
