#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# zdense enable and disable on a real kernel, with BusyBox and no systemd, and with
# data in swap. This runs in a guest only; run-enable.sh boots it.
# shellcheck source=userspace/tests/tap.sh
. /tmp/tap.sh

grep -qw zdense_guest=1 /proc/cmdline || fail "this runs only in a guest" || exit

zswap=/sys/module/zswap/parameters
tunables=(/proc/sys/vm/{lowmem_reserve_ratio,min_free_kbytes,page-cluster,swappiness,watermark_boost_factor})
group=/sys/fs/cgroup/data
modules=/lib/modules/$(uname -r)

set_up_guest()
{
	mount -t cgroup2 none /sys/fs/cgroup
	echo +memory >/sys/fs/cgroup/cgroup.subtree_control
	mkdir -p $group /data /etc /var/lib
	mount -t tmpfs -o size=1G none /data
	seq 100000 250000 >/tmp/mebibyte
	cp "$modules"/{zram.ko,modules.dep} /tmp
	mkswap /dev/vda >/dev/null
	defaults=$(grep . $zswap/* "${tunables[@]}")
}

# Each test starts from no swap, no module of ours, and zswap as at boot.
clean()
{
	local line

	for line in $(pidof earlyoom zdense-grow || :); do
		kill "$line"
	done
	rm -rf /data/{*,.much,.zeros} /etc/{modprobe.d,zdense} /var/lib/zdense
	echo max >$group/memory.max
	sed -n 's/^\(\/[^ ]*\).*/\1/p' /proc/swaps | xargs -r -n1 swapoff
	while read -r line; do
		echo "${line#*:}" >"${line%:*}"
	done <<<"$defaults"
	[[ ! -d /sys/module/zram ]] || rmmod zram
	[[ ! -d /sys/module/zramdense ]] || rmmod zramdense
	[[ ! -d /sys/module/zdense ]] || eventually rmmod zdense
	cp /tmp/{zram.ko,modules.dep} "$modules"
}

# As where the kernel's source is missing.
use_stock_driver()
{
	cp /tmp/stock-zram.ko "$modules/zram.ko"
	sed -i '/^zram.ko:/s/ zdense.ko//' "$modules/modules.dep"
}

# zram_by_hand [SIZE [LIMIT]]
zram_by_hand()
{
	modprobe zram
	echo lz4 >/sys/block/zram0/comp_algorithm
	echo "${1:-32M}" >/sys/block/zram0/disksize
	echo "${2:-90M}" >/sys/block/zram0/mem_limit
	mkswap -L mine /dev/zram0 >/dev/null
	swapon -p 5 /dev/zram0
}

# fill COUNT: so many more files of a mebibyte, charged to the cgroup.
fill()
{
	(
		echo $BASHPID >$group/cgroup.procs
		for ((i = 0; i < $1; i++)); do
			cp /tmp/mebibyte /data/$BASHPID-$i
		done
	)
}

swap_out()
{
	echo 1G 2>/dev/null >$group/memory.reclaim || :
	(($(<$group/memory.swap.current) > 500000))
}

verify_data()
{
	local file

	for file in /data/*; do
		cmp /tmp/mebibyte "$file"
	done
}

# All that disable is to put back.
state()
{
	local device

	awk '{ print $1, $3, $5 }' /proc/swaps | sort
	grep . $zswap/* "${tunables[@]}"
	for device in /sys/block/zram*; do
		[[ -e $device ]] || continue
		echo "$device $(<"$device/disksize")"
		grep -ho '\[[^]]*\]' "$device"/*comp_algorithm || :
		awk '{ print $4 }' "$device/mm_stat"
		cat "$device/queue/rotational"
		dd if="/dev/${device##*/}" bs=1060 count=1 2>/dev/null | md5sum
	done
	pidof zdense-grow || :
	find /etc /var/lib | sort
	find /etc -type f -exec md5sum {} +
}

# swaps: the algorithm of each device in RAM that is swap, and any other swap.
swaps()
{
	local path rest

	while read -r path rest; do
		case $path in
		/dev/zram*) rest=$(</sys/block/"${path#/dev/}"/comp_algorithm); rest=${rest#*[}; echo "${rest%]*}" ;;
		/*) echo "$path" ;;
		esac
	done </proc/swaps | sort | xargs
}

# Its word in those. Nothing can stand behind a disk of priority -1, so there swap grows.
back_device()
{
	awk '$1 == "/dev/vda" && $5 != -1 { print " zdense-fast" }' /proc/swaps
}

# goes_through ROUTE: new pages do, and status knows.
goes_through()
{
	local before

	before=$(grep zswpout /proc/vmstat)
	fill 2
	swap_out
	zdense status --check | tee out
	has out "^zdense: enabled, in use, route $1$"
	if [[ $1 == zswap ]]; then
		has out '^zswap: zdense, on'
		lacks /proc/vmstat "^$before$"
	else
		has <(grep -A1 -E '^(zramdense|zram[0-9]+: zdense)' out) 'holds [0-9.]+ MiB'
		has /proc/vmstat "^$before$"
	fi
	verify_data
}

# round_trip ROUTE SWAPS [OPTION]...
round_trip()
{
	state >before
	zdense enable --dry-run "${@:3}" >log
	state | diff before -
	zdense enable -v "${@:3}" | tee log
	has log 'will not last'
	same "$(swaps)" "$2"
	goes_through "$1"
	has <(zdense enable "${@:3}") '^Nothing to change'
	swap_out
	zdense disable
	verify_data
	state | diff before -
}

test_the_device_from_nothing()
{
	clean
	round_trip device zdense-fast
	has log 'lowmem_reserve_ratio to 32 '
	lacks /proc/modules '^(zramdense|zdense) '
}

test_the_device_takes_over_from_zram_ahead_of_a_disk()
{
	clean
	zram_by_hand 32M 0
	swapon /dev/vda
	fill 4
	swap_out
	round_trip device "/dev/vda zdense-fast$(back_device)"
}

test_a_limit_is_kept()
{
	clean
	zram_by_hand
	echo Y >$zswap/enabled
	round_trip device zdense-fast
	has log 'limited to 90 MiB'
}

# As systemd does when it sees a device of zram-generator's stop being swap.
test_a_device_that_its_owner_has_reset_is_set_up_again()
{
	clean
	zram_by_hand
	state >before
	zdense enable -q
	echo 1 >/sys/block/zram0/reset
	zdense disable -q
	state | diff before -
}

test_a_device_that_has_been_put_to_another_use_keeps_its_data()
{
	clean
	zdense enable -q
	swapoff /dev/zramdense0
	dd if=/tmp/mebibyte of=/dev/zramdense0 conv=fsync 2>/dev/null
	zdense enable -q
	zdense disable -q
	same "$(swaps)" ''
	head -c 500000 /dev/zramdense0 | cmp - <(head -c 500000 /tmp/mebibyte)
}

# To enable, any process of that name is a killer.
run_a_killer()
{
	printf '#!/usr/local/bin/bash\nread -r <>/tmp/never\n' >earlyoom
	chmod +x earlyoom
	[[ -p /tmp/never ]] || mkfifo /tmp/never
	./earlyoom &
	quietly eventually pidof earlyoom
}

has_areas()
{
	(($(wc -l </proc/swaps) == $1 + 1))
}

# Zeros take slots, but no time to compress.
swap_out_zeros()
{
	(
		echo $BASHPID >$group/cgroup.procs
		exec dd if=/dev/zero of=/data/.zeros bs=1M count=100 2>/dev/null
	)
	swap_out
}

test_swap_grows_and_shrinks_beside_a_killer()
{
	clean
	run_a_killer
	round_trip device zdense-fast
	zdense enable -q
	swap_out_zeros
	eventually has_areas 2
	goes_through device
	has <(zdense enable) '^Nothing to change'
	rm /data/.zeros
	eventually has_areas 1

	kill -KILL "$(pidof zdense-grow)"
	refuses 1 'not as' zdense status --check >out
	has out 'zdense-grow has stopped'
	swap_out_zeros
	zdense enable -q
	eventually has_areas 2
	zdense disable
	verify_data
	state | diff before -

	zdense enable -q
	swapoff /dev/zramdense0
	sleep 2
	has_areas 0
	kill "$(pidof earlyoom)"
	zdense enable -q
	same "$(pidof zdense-grow || :)" ''
	[[ ! -e /sys/block/zramdense12 ]]
}

test_zram_on_request()
{
	clean
	round_trip zram zdense --route zram
}

test_zswap_in_front_of_a_disk()
{
	clean
	swapon /dev/vda
	echo Y >$zswap/enabled
	round_trip zswap "/dev/vda$(back_device)"
}

test_options_can_be_changed_while_swap_holds_data()
{
	local options

	clean
	zram_by_hand
	fill 2
	state >before
	for options in '-a zdense' '--route zram --no-recompress' '--size 40M' '--route auto --size 50%'; do
		swap_out
		# shellcheck disable=SC2086 # they are words
		zdense enable $options >log
		same "$(swaps)" zdense
	done
	goes_through device
	zdense disable
	verify_data
	state | diff before -
}

test_verify_is_set_and_put_back()
{
	clean
	modprobe zdense
	zdense enable --verify >log
	goes_through device
	has out '^    verify: on, 0 failures$'
	zdense disable >log
	same "$(</sys/module/zdense/parameters/verify)" N
}

test_swap_that_holds_more_than_the_ram_stays()
{
	clean
	zram_by_hand 400M
	# Zeros take no time to compress, and as much RAM as any page once drained.
	dd if=/dev/zero of=/data/.zeros bs=1M count=260 2>/dev/null
	fill 2
	zdense enable -a zdense | tee log
	has log 'zram0 stays as it is'
	same "$(swaps)" 'lz4 zdense'
	goes_through device
	rm /data/.zeros
	zdense enable -a zdense >log
	same "$(swaps)" zdense
	verify_data
}

test_disable_spills_what_the_ram_cannot_take()
{
	clean
	zram_by_hand 400M 0
	state >before
	zdense enable -a zdense-fast >log
	fill 2
	swap_out
	yes "$(head -c 300 /tmp/mebibyte)" | head -c $((300 << 20)) | tee /data/.much | md5sum >sum || :
	grep -E 'MemAvailable|SwapFree|SwapTotal' /proc/meminfo
	zdense disable
	md5sum </data/.much | diff sum -
	verify_data
	state | diff before -
}

test_disable_waits_for_room_in_a_cgroup()
{
	clean
	state >before
	zdense enable -a zdense-fast >log
	echo 4M >$group/memory.max
	fill 8
	refuses 1 'cannot be drained safely' zdense disable
	same "$(swaps)" zdense-fast
	[[ ! -e /etc/zdense ]]
	has <(zdense status) 'Next: sudo zdense disable'
	echo max >$group/memory.max
	zdense disable >log
	verify_data
	state | diff before -
}

test_a_removed_tool_leaves_stock_swap_at_boot()
{
	clean
	zdense enable >log
	sed 's/^zdense enable/gone enable/' /etc/zdense/boot >boot
	clean
	busybox sh boot
	[[ $(swaps) == l* ]]
}

# The journal forgets what holds for one boot when the boot's ID changes.
test_a_boot_with_the_stock_driver_falls_back_by_itself()
{
	clean
	zdense enable --route zram >log
	cp /etc/zdense/boot .
	sed 's/^boot\t.*/boot\t\tearlier/' /var/lib/zdense/journal >journal
	clean
	install -D journal /var/lib/zdense/journal
	use_stock_driver
	busybox sh boot
	same "$(swaps)" zdense-fast
	has <(zdense status) 'fell back to device'
	clean
	install -D journal /var/lib/zdense/journal
	use_stock_driver
	mv "$modules/zdense.ko" .
	busybox sh boot || :
	mv zdense.ko "$modules"
	[[ $(swaps) == l* ]]
	has <(zdense status) 'fell back to swap without zdense'
}

# interrupted FAULT CALL NUMBER COMMAND...: did that call of the tool come?
interrupted()
{
	strace -qq -o trace -e "trace=$2" -e "inject=$2:$1:when=$3" "${@:4}" >log 2>&1 || :
	grep -Eq 'INJECTED|SIGKILL' trace
}

# survives SWAPS FAULT CALL...: at each of those calls in turn, in both commands.
survives()
{
	local call number hit count=0

	fill 1
	state >before
	for call in "${@:3}"; do
		for ((number = 1, hit = 1; hit; number++)); do
			hit=0
			swap_out
			! interrupted "$2" "$call" $number zdense enable -v || hit=$((hit + 1))
			[[ $(swaps) ]]
			quietly zdense enable
			same "$(swaps) at $call $number" "$1 at $call $number"
			swap_out
			! interrupted "$2" "$call" $number zdense disable -v || hit=$((hit + 1))
			[[ $(swaps) ]]
			quietly zdense disable
			verify_data
			state | diff before - || fail "after $call $number"
			count=$((count + hit))
		done
	done 2> >(sed /Killed/d >&2)
	echo "$count runs were cut short"
	((count > 10))
}

# Each step is printed before it is taken, so "write" also stops between any two.
test_a_kill_at_any_step_beside_a_device_set_up_by_hand()
{
	clean
	zram_by_hand
	survives zdense-fast signal=KILL write rename swapon wait4
}

test_a_kill_at_any_step_around_a_disk()
{
	clean
	zram_by_hand 32M 0
	swapon /dev/vda
	survives "/dev/vda zdense-fast$(back_device)" signal=KILL write
}

test_a_kill_at_any_step_beside_a_killer()
{
	clean
	zram_by_hand 32M 0
	run_a_killer
	survives zdense-fast signal=KILL write
}

test_a_kill_at_any_step_on_the_zswap_route()
{
	clean
	swapon /dev/vda
	echo Y >$zswap/enabled
	survives "/dev/vda$(back_device)" signal=KILL write
}

test_a_failure_at_any_step()
{
	clean
	zram_by_hand
	survives zdense-fast error=EIO write fsync swapon clone
}

set_up_guest
run_tests "$@"
