#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The files that zdense enable changes under --root, and how disable puts them back.
# shellcheck source=userspace/tests/tool/mock-enable.sh
. "$(dirname "$0")/mock-enable.sh"

journal=var/lib/zdense/journal

test_disable_puts_back_every_byte()
{
	rebuilt 1
	put etc/modprobe.d/zdense-verify.conf '# in the way'
	chmod 600 root/etc/modprobe.d/zdense-verify.conf
	snapshot >original
	on_mock enable -v --verify --size 3G
	lacks out 'systemctl|swapon|modprobe zdense'
	has root/etc/modprobe.d/zdense-verify.conf '^options zdense verify=1$'
	has root/etc/zdense/boot 'enable --boot --size 3072M --verify '
	on_mock enable --route zram --no-verify
	has root/etc/modprobe.d/zdense-verify.conf 'in the way'
	command=disable plan
	has steps 'remove /etc/zdense/boot'
	on_mock disable
	snapshot | diff original -
	on_mock disable
	has out '^Nothing to change'
	snapshot | diff original -
}

test_verify_goes_off_again_after_a_reboot()
{
	rebuilt 1
	on_mock enable --verify
	put proc/sys/kernel/random/boot_id second
	put sys/module/zdense/parameters/verify Y
	plan --verify
	lacks steps verify
	plan --no-verify
	has steps 'parameters/verify to N'
	command=disable plan
	has steps 'parameters/verify to N'
}

test_later_edits_are_kept()
{
	installed
	on_mock enable
	add etc/zdense/boot '# mine'
	on_mock disable
	has root/etc/zdense/boot.zdense-edited '# mine'
	has text 'kept as /etc/zdense/boot.zdense-edited'
	[[ ! -e root/etc/zdense/boot ]]
}

test_a_timer_that_the_user_enabled_stays()
{
	rebuilt 1
	mkdir root/etc/systemd/system/timers.target.wants
	ln -s /lib/systemd/system/zdense-recompress.timer root/etc/systemd/system/timers.target.wants
	snapshot >original
	on_mock enable --route zram
	on_mock disable
	snapshot | diff original -
}

test_links_do_not_lead_out_of_the_root()
{
	rebuilt 1
	mkdir outside
	ln -s ../outside root/var
	ln -s "$PWD/outside" root/etc/zdense
	snapshot >original
	on_mock enable
	same "$(ls -A outside)" ''
	has "root$PWD/outside/boot" '^zdense enable'
	[[ -f root/outside/lib/zdense/journal ]]
	on_mock disable
	snapshot | diff original -
}

# without_room COMMAND...: no file may grow, so its messages leave through a pipe.
without_room()
{
	(ulimit -f 0 && "$@") 2>&1 | cat >&2
}

test_a_file_that_cannot_be_written_is_reported_with_the_cause()
{
	installed
	refuses 1 'zdense/journal: File too large$' without_room zdense enable --root root
	put var/lib
	refuses 1 'lib/zdense: Not a directory$' zdense enable --root root
	ln -sf lib root/var/lib
	refuses 1 'zdense/lock: (Too many levels|Symbolic link loop)' zdense enable --root root
	rm root/var/lib
	put etc/zdense
	refuses 1 'zdense/boot: Not a directory$' zdense enable --root root
	ln -sf zdense root/etc/zdense
	refuses 1 'zdense/boot: (Too many levels|Symbolic link loop)' zdense enable --root root
}

# own_device MIB: enable has set up zram0, which holds so much in 100 MiB.
own_device()
{
	rebuilt "$1"
	put sys/block/zram0/comp_algorithm 'lz4 [zdense]'
	put $journal 'zdense journal 1' $'state\t\tenabled' $'route\t\tzram' $'boot\t\tfirst' \
		$'own\tzram0\tlz4' $'taken\t\tzram' $'parameter\t/'$zswap$'/enabled\tY'
}

test_disable_drains_only_what_fits()
{
	local command=disable

	own_device 900
	plan
	has steps 'enabled to Y;swapoff /dev/zram0;reset /dev/zram0'
	memory 4096 800
	plan
	has text 'would not fit'
	lacks steps 'swapoff|enabled'
	add proc/swaps '/swapfile file 2000000 0 -2'
	plan
	has steps 'swapoff /dev/zram0'
}

test_disable_keeps_a_cgroup_within_its_limit()
{
	local command=disable group=sys/fs/cgroup/system.slice

	own_device 100
	put $group/memory.max max
	put $group/memory.swap.current $((100 << 20))
	put $group/a.service/memory.swap.current $((100 << 20))
	put $group/a.service/memory.stat "anon $((50 << 20))" 'shmem 0'
	put $group/a.service/memory.max $((120 << 20))
	plan
	lacks steps swapoff
	put $group/a.service/memory.max $((200 << 20))
	plan
	has steps swapoff
}

test_a_device_that_was_drained_is_swap_again_first()
{
	installed
	dense_swap
	device zram0 '[lz4]'
	put sys/class/zram-control/hot_remove
	enabled_with device $'own\tzramdense0\t' $'device\tzram0\t1073741824 100 0 0 00 lz4'
	command=disable plan
	has steps '^run systemctl unmask --runtime dev-zram0.swap;run systemctl start dev-zram0.swap;swapon'
	has steps ';swapon /dev/zram0 again;swapoff /dev/zramdense0;reset /dev/zramdense0;$'
}

test_a_damaged_journal_is_not_acted_on()
{
	local line

	for line in $'file\t../x\t' $'own\tsda\t' $'module\t--help\t' $'file\t/x\t\\q' 'state'; do
		own_device 0
		add $journal "$line"
		snapshot >original
		refuses 1 'damaged at line 8' zdense disable --root root
		rm root/var/lib/zdense/lock
		snapshot | grep -v lock | diff <(grep -v lock original) -
		rm -r root
	done
}

test_disable_finds_the_files_without_the_journal()
{
	installed
	snapshot | grep -v "' 41" >original
	on_mock enable --verify --size 1G
	rm root/$journal
	on_mock disable
	has text 'journal did not have'
	has root/etc/zdense/boot.zdense-edited 'enable --boot'
	snapshot | grep -Ev "' 41|zdense-edited" | diff original -
}

test_disable_works_on_a_disk_that_has_not_booted()
{
	rebuilt 1
	snapshot >original
	on_mock enable --verify
	mv root/{proc,sys} .
	refuses 1 'no kernel release' on_mock enable
	command=disable plan
	has steps 'remove /etc/zdense/boot'
	on_mock disable
	refuses 1 'no kernel release' on_mock disable
	mv proc sys root
	snapshot | diff original -
}

test_runs_at_the_same_time_take_turns()
{
	local algorithm runs=()

	rebuilt 1
	snapshot >original
	for algorithm in zdense zdense-fast zdense-max; do
		zdense enable --root root -a $algorithm >/dev/null 2>&1 &
		runs+=($!)
	done
	for algorithm in "${runs[@]}"; do
		wait "$algorithm"
	done
	on_mock disable
	snapshot | diff original -
}

run_tests "$@"
