#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The files that zdense enable changes under --root, and how disable puts them back.
# shellcheck source=userspace/tests/tool/mock-enable.sh
. "$(dirname "$0")/mock-enable.sh"

drop_in=etc/systemd/zram-generator.conf.d/zz-zdense.conf
journal=var/lib/zdense/journal

test_disable_puts_back_every_byte()
{
	local manager

	for manager in : with_generator with_zram_tools; do
		rm -rf root
		rebuilt 1
		$manager
		put $drop_in '# in the way'
		chmod 600 root/$drop_in
		[[ ! -e root/etc/default ]] || chmod 640 root/etc/default/zramswap
		snapshot >original
		on_mock enable --verify --size 3G
		lacks out 'systemctl|swapon|modprobe zdense'
		has root/etc/modprobe.d/zdense-verify.conf '^options zdense verify=1$'
		has root/etc/zdense/boot 'enable --boot --algorithm zdense --size 3072M --verify '
		on_mock enable --verify --size 3G
		has out '^Nothing to change'
		on_mock enable --route zswap-zram
		[[ ! -e root/etc/modprobe.d/zdense-verify.conf ]]
		has root/$drop_in 'in the way'
		on_mock enable -a zdense-fast
		command=disable plan
		has steps 'remove /etc/zdense/boot'
		on_mock disable
		snapshot | diff original -
		on_mock disable
		has out '^Nothing to put back'
		snapshot | diff original -
	done
}

test_a_second_run_on_a_partial_copy_changes_nothing()
{
	rebuilt 1
	with_zram_tools
	rm -r root/etc/systemd
	on_mock enable
	has root/etc/default/zramswap '^ALGO=zdense$'
	on_mock enable
	has out '^Nothing to change'
}

test_verify_goes_off_again_after_a_reboot()
{
	rebuilt 1
	on_mock enable --verify
	put proc/sys/kernel/random/boot_id second
	put sys/module/zdense/parameters/verify Y
	plan --verify
	lacks steps verify
	plan
	has steps 'parameters/verify to N'
	command=disable plan
	has steps 'parameters/verify to N'
}

# algorithm_from MODPROBE: what zram-tools would take, if modprobe were that command.
algorithm_from()
{
	sed "s|modprobe|$1|; s|/sys/block/zram0/|./|" root/etc/default/zramswap >settings
	sh -c '. ./settings; echo "$ALGO"'
}

test_zram_tools_keeps_its_own_algorithm_as_a_fall_back()
{
	rebuilt 1
	with_zram_tools
	on_mock enable
	same "$(algorithm_from true) $(algorithm_from false)" 'zdense zstd'
}

test_later_edits_are_kept()
{
	rebuilt 1
	with_zram_tools
	on_mock enable
	sed -i s/25/75/ root/etc/default/zramswap
	add etc/default/zramswap PRIORITY=7
	on_mock enable -a zdense-fast
	sed -i s/ALGO=zdense-fast/ALGO=csn2/ root/etc/default/zramswap
	add etc/zdense/boot '# mine'
	on_mock disable
	same "$(xargs <root/etc/default/zramswap)" 'ALGO=zstd PERCENT=75 PRIORITY=7'
	has root/etc/default/zramswap.zdense-edited ALGO=csn2
	has root/etc/zdense/boot.zdense-edited '# mine'
	has text 'kept as /etc/zdense/boot.zdense-edited'
	[[ ! -e root/etc/zdense/boot ]]
}

test_the_added_lines_are_found_whatever_an_editor_does_to_line_ends()
{
	local edit expected file=root/etc/default/zramswap

	rebuilt 1
	with_zram_tools
	while IFS='|' read -r edit expected; do
		echo ALGO=lz4 >$file
		on_mock enable
		sed -i -z "$edit" $file
		on_mock disable
		printf %b "$expected" | cmp - $file
	done <<-'END'
		s/\n$//|ALGO=lz4\n
		s/\n/\r\n/g|ALGO=lz4\r\n
		s/\n\n/\n/|ALGO=lz4\n
		s/# Added/SIZE=9\n&/|ALGO=lz4\n\nSIZE=9\n
		s/$/SIZE=9\n/; s/\n/\r\n/g|ALGO=lz4\r\nSIZE=9\r\n
	END
}

test_disable_names_what_it_cannot_put_back()
{
	local command=disable

	rebuilt 1
	with_zram_tools
	on_mock enable
	put sys/block/zram0/comp_algorithm '[zdense]'
	plan
	lacks out Note
	sed -i '/^#/d' root/etc/default/zramswap
	rm root/etc/systemd/system/multi-user.target.wants/zramswap.service
	plan
	has text 'zramswap still names zdense.* /dev/zram0 keeps zdense until the next boot'
}

test_only_a_text_file_is_edited()
{
	local make file=root/etc/default/zramswap

	rebuilt 1
	with_zram_tools
	for make in 'ln -s /dev/null' 'ln -s zramswap' mkfifo mkdir 'truncate -s 9'; do
		rm -r $file
		$make $file
		find root | sort >original
		refuses 1 'zramswap: not a text file' on_mock enable
		find root | sort | diff original -
	done
	rm $file
	put etc/default/..data/zramswap ALGO=lz4
	ln -s ..data/zramswap $file
	snapshot >original
	on_mock enable
	has $file '^ALGO=zdense$'
	on_mock disable
	snapshot | diff original -
}

test_a_file_that_has_become_a_link_stays_one()
{
	local file=root/etc/default/zramswap

	rebuilt 1
	with_zram_tools
	cp $file original
	on_mock enable
	mv $file root/etc/mine
	ln -s ../mine $file
	on_mock enable
	has out '^Nothing to change'
	on_mock disable
	same "$(readlink $file)" ../mine
	cmp original root/etc/mine
}

test_a_timer_that_the_user_enabled_stays()
{
	rebuilt 1
	mkdir root/etc/systemd/system/timers.target.wants
	ln -s /lib/systemd/system/zdense-recompress.timer root/etc/systemd/system/timers.target.wants
	snapshot >original
	on_mock enable
	on_mock disable
	snapshot | diff original -
}

test_links_do_not_lead_out_of_the_root()
{
	rebuilt 1
	with_zram_tools
	mkdir outside
	echo ALGO=842 >outside/zramswap
	ln -sf "$PWD/outside/zramswap" root/etc/default/zramswap
	ln -s ../outside root/var
	ln -s "$PWD/outside" root/etc/zdense
	snapshot >original
	on_mock enable
	same "$(find outside -mindepth 1) $(<outside/zramswap)" 'outside/zramswap ALGO=842'
	has "root$PWD/outside/zramswap" '^ALGO=zdense$'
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

test_a_manager_that_comes_later_gets_the_device()
{
	own_device 10
	put sys/block/zram0/recomp_algorithm '#1: [zdense-max]'
	with_generator
	plan
	has steps "$drop_in"
	lacks steps 'swapo|reset'
	command=disable plan
	has steps 'swapon /dev/zram1: .*swapoff /dev/zram0;.*restart dev-zram0.swap'
	put sys/block/zram0/comp_algorithm '[lz4] zdense'
	command=disable plan
	lacks steps 'zram0'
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

test_a_boot_without_the_driver_takes_zswap_and_status_says_so()
{
	own_device 0
	status
	has out '^zdense: enabled, in use, route zram$'
	rm -r root/{sys/block,sys/module/zram,proc}
	installed 6.13.1-amd64
	put proc/sys/kernel/random/boot_id second
	status
	has text 'has not run in this boot'
	plan --boot --route zram
	has out '^Route: zswap-zram'
	lacks steps '/etc|systemctl'
	add $journal $'boot\t\tsecond' $'taken\t\tzswap-zram' $'by-boot\t\tyes'
	swaps_to zram0 '[lz4]' 0
	put $zswap/enabled Y
	put $zswap/compressor zdense
	status
	has text 'route zswap-zram WARNING: this boot fell back from zram to zswap. See \[1\].*\[1\] The stock zram'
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
	local manager

	for manager in with_generator with_zram_tools; do
		rm -rf root
		rebuilt 1
		$manager
		put sys/kernel/mm/transparent_hugepage/enabled '[always]'
		snapshot | grep -v "' 41" >original
		on_mock enable --verify --route zswap-zram --size 1G
		rm root/$journal
		on_mock disable
		has text 'journal did not have'
		has root/etc/zdense/boot.zdense-edited 'enable --boot'
		snapshot | grep -Ev "' 41|zdense-edited" | diff original -
	done
}

test_disable_works_on_a_disk_that_has_not_booted()
{
	rebuilt 1
	with_zram_tools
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
	with_zram_tools
	snapshot >original
	for algorithm in zdense zdense-fast zdense-max; do
		zdense enable --root root -a $algorithm >/dev/null 2>&1 &
		runs+=($!)
	done
	for algorithm in "${runs[@]}"; do
		wait "$algorithm"
	done
	same "$(grep -c '^ALGO=' root/etc/default/zramswap)" 2
	on_mock disable
	snapshot | diff original -
}

run_tests "$@"
