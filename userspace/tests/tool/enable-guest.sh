#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# zdense enable and disable on a real kernel, with BusyBox and no systemd, and with
# data in swap. This runs in a guest only; run-enable.sh boots it.
# shellcheck source=userspace/tests/tap.sh
. /tmp/tap.sh

grep -qw zdense_guest=1 /proc/cmdline || fail "this runs only in a guest" || exit

zswap=/sys/module/zswap/parameters
huge_pages=/sys/kernel/mm/transparent_hugepage/enabled
reserves=/proc/sys/vm/lowmem_reserve_ratio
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
	defaults=$(grep . $zswap/* $reserves)
}

# Each test starts from no swap, no module of ours, and zswap as at boot.
clean()
{
	local line

	rm -rf /data/{*,.much,.zeros} /etc/{default,modprobe.d,systemd,zdense} /var/lib/zdense
	echo max >$group/memory.max
	echo never >$huge_pages
	sed -n 's/^\(\/[^ ]*\).*/\1/p' /proc/swaps | xargs -r -n1 swapoff
	while read -r line; do
		echo "${line#*:}" >"${line%:*}"
	done <<<"$defaults"
	[[ ! -d /sys/module/zram ]] || rmmod zram
	[[ ! -d /sys/module/zdense ]] || eventually rmmod zdense
	cp /tmp/{zram.ko,modules.dep} "$modules"
}

# As where the kernel's source is missing.
use_stock_driver()
{
	cp /tmp/stock-zram.ko "$modules/zram.ko"
	sed -i '/^zram.ko:/s/ zdense.ko//' "$modules/modules.dep"
}

zram_by_hand()
{
	modprobe zram
	echo lz4 >/sys/block/zram0/comp_algorithm
	echo "${1:-32M}" >/sys/block/zram0/disksize
	echo 90M >/sys/block/zram0/mem_limit
	mkswap -L mine /dev/zram0 >/dev/null
	swapon -p 5 /dev/zram0
}

zram_tools()
{
	zram_by_hand
	mkdir -p /etc/default
	echo ALGO=lz4 >/etc/default/zramswap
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
	grep . $zswap/* $reserves
	for device in /sys/block/zram*; do
		[[ -e $device ]] || continue
		echo "$device $(<"$device/disksize")"
		grep -ho '\[[^]]*\]' "$device"/*comp_algorithm || :
		awk '{ print $4 }' "$device/mm_stat"
		cat "$device/queue/rotational"
		dd if="/dev/${device##*/}" bs=1060 count=1 2>/dev/null | md5sum
	done
	find /etc /var/lib | sort
	find /etc -type f -exec md5sum {} +
}

# swaps: the algorithms of each zram device that is swap, and any other swap.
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

# goes_through ROUTE: new pages do, and status knows.
goes_through()
{
	local before

	before=$(grep zswpout /proc/vmstat)
	fill 2
	swap_out
	zdense status >out
	has out "^zdense: enabled, in use, route $1$"
	if [[ $1 == zram ]]; then
		has <(grep -A1 -E '^zram[0-9]+: zdense' out) 'holds [0-9.]+ MiB .* saves'
		has /proc/vmstat "^$before$"
	else
		has out '^zswap: zdense, on'
		lacks /proc/vmstat "^$before$"
	fi
	verify_data
}

# round_trip ROUTE SWAPS [OPTION]...
round_trip()
{
	state >before
	zdense enable --dry-run "${@:3}" >log
	state | diff before -
	zdense enable "${@:3}" | tee log
	has log 'will not last'
	same "$(swaps)" "$2"
	goes_through "$1"
	has <(zdense enable "${@:3}") '^Nothing to change'
	swap_out
	zdense disable
	verify_data
	state | diff before -
}

test_zram_from_nothing()
{
	clean
	round_trip zram zdense -a zdense
	has log 'lowmem_reserve_ratio to 32 '
	lacks /proc/modules '^(zram|zdense) '
}

test_zram_takes_over_from_a_device_set_up_by_hand()
{
	clean
	zram_by_hand
	swapon -p 200 /dev/vda
	echo Y >$zswap/enabled
	fill 4
	swap_out
	round_trip zram '/dev/vda zdense-fast' -a zdense-fast --size 48M
}

test_zram_tools_keeps_its_device()
{
	clean
	zram_tools
	fill 4
	swap_out
	round_trip zram zdense -a zdense
	has log 'swapon /dev/zram0: zdense.*, 32 MiB, priority 5'
}

test_a_manager_that_comes_later_keeps_swap()
{
	clean
	zdense enable -a zdense >log
	install -D /dev/null /etc/systemd/system/multi-user.target.wants/zramswap.service
	fill 2
	swap_out
	zdense enable -a zdense >log
	same "$(swaps)" zdense
	zdense disable >log
	[[ $(swaps) == l* && $(swaps) != *' '* ]]
	verify_data
}

test_zswap_in_front_of_a_disk()
{
	clean
	swapon /dev/vda
	round_trip zswap /dev/vda -a zdense --route zswap
}

test_options_can_be_changed_while_swap_holds_data()
{
	local options

	clean
	zram_by_hand
	fill 2
	state >before
	for options in '-a zdense' '-a zdense-fast --no-recompress' '--route zswap-zram' \
		'--route zswap-zram --size 40M' '--size 50%'; do
		swap_out
		# shellcheck disable=SC2086 # they are words
		zdense enable $options >log
		[[ $(swaps) != *' '* ]]
	done
	goes_through zram
	zdense disable
	verify_data
	state | diff before -
}

test_verify_is_set_and_put_back()
{
	clean
	modprobe zdense
	zdense enable --verify >log
	goes_through zram
	has out '^    verify: on, 0 failures$'
	zdense disable >log
	same "$(</sys/module/zdense/parameters/verify)" N
}

test_swap_that_holds_more_than_the_ram_stays()
{
	clean
	zram_by_hand 400M
	echo 0 >/sys/block/zram0/mem_limit
	# Zeros take no time to compress, and as much RAM as any page once drained.
	dd if=/dev/zero of=/data/.zeros bs=1M count=260 2>/dev/null
	fill 2
	zdense enable -a zdense | tee log
	has log 'zram0 stays as it is'
	same "$(swaps)" 'lz4 zdense'
	goes_through zram
	rm /data/.zeros
	zdense enable -a zdense >log
	same "$(swaps)" zdense
	verify_data
}

test_disable_spills_what_the_ram_cannot_take()
{
	clean
	zram_by_hand 400M
	echo 0 >/sys/block/zram0/mem_limit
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

test_a_stock_driver_gets_zswap()
{
	clean
	use_stock_driver
	round_trip zswap-zram zstd -a zdense
	zram_by_hand
	fill 2
	swap_out
	round_trip zswap-zram lz4 -a zdense
}

test_a_stock_driver_splits_huge_pages_where_zswap_takes_none()
{
	clean
	use_stock_driver
	zram_tools
	echo always >$huge_pages
	round_trip zswap-zram lz4 -a zdense
	if [[ $(uname -r) == 6.12.* ]]; then
		has log 'swapon /dev/zram0: .* splitting huge pages'
	else
		lacks log 'swapo(n|ff)'
	fi
}

test_a_stock_driver_gives_way_once_it_is_idle()
{
	clean
	use_stock_driver
	zram_by_hand
	cp /tmp/{zram.ko,modules.dep} "$modules"
	round_trip zswap-zram lz4 -a zdense
	has log 'From then on the route is zram'
	swapoff /dev/zram0
	echo 1 >/sys/block/zram0/reset
	zdense enable -a zdense >log
	goes_through zram
}

# The journal forgets what holds for one boot when the boot's ID changes.
test_a_boot_falls_back_by_itself()
{
	clean
	zdense enable -a zdense >log
	cp /etc/zdense/boot .
	sed 's/^boot\t.*/boot\t\tearlier/' /var/lib/zdense/journal >journal
	clean
	install -D journal /var/lib/zdense/journal
	use_stock_driver
	busybox sh boot
	goes_through zswap-zram
	has out 'fell back from zram to zswap'
	clean
	install -D journal /var/lib/zdense/journal
	use_stock_driver
	sed -i /zdense/d "$modules/modules.dep"
	mv "$modules/zdense.ko" .
	busybox sh boot || :
	mv zdense.ko "$modules"
	same "$(swaps)" zstd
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
			! interrupted "$2" "$call" $number zdense enable -a zdense-fast || hit=$((hit + 1))
			[[ $(swaps) ]]
			quietly zdense enable -a zdense-fast
			same "$(swaps) at $call $number" "$1 at $call $number"
			swap_out
			! interrupted "$2" "$call" $number zdense disable || hit=$((hit + 1))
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

test_a_kill_at_any_step_under_zram_tools()
{
	clean
	zram_tools
	survives zdense-fast signal=KILL write rename swapon wait4
}

test_a_kill_at_any_step_on_the_zswap_route()
{
	clean
	use_stock_driver
	swapon /dev/vda
	survives /dev/vda signal=KILL write
}

test_a_failure_at_any_step()
{
	clean
	zram_by_hand
	survives zdense-fast error=EIO write fsync swapon clone
}

set_up_guest
run_tests "$@"
