#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# zdense enable and disable on mock systems: the plans, and the files under --root.
# shellcheck source=userspace/tests/tool/mock.sh
. "$(dirname "$0")/mock.sh"

drop_in=etc/systemd/zram-generator.conf.d/zz-zdense.conf
journal=var/lib/zdense/journal

memory()
{
	put proc/meminfo "MemTotal: $(($1 << 10)) kB" "MemAvailable: $(($2 << 10)) kB"
}

# installed [RELEASE]: systemd, 4 GiB, our modules and the stock zram, and no swap.
installed()
{
	stock "${1:-6.12.9-amd64}"
	add "$modules/modules.alias" 'alias crypto-zdense'{,-fast,-max}' zdense'
	put $zswap/zpool zbud
	put $zswap/max_pool_percent 20
	put $zswap/shrinker_enabled Y
	put proc/sys/kernel/random/boot_id first
	put usr/lib/systemd/system/zdense-recompress.timer '[Timer]'
	mkdir -p root/etc/systemd/system/multi-user.target.wants
	memory 4096 2048
}

# swaps_to NAME LIST MIB [PRIORITY]: a zram device that is swap, and holds so much.
swaps_to()
{
	device "$1" "$2"
	add proc/swaps "/dev/$1 partition 1048572 $(($3 << 10)) ${4:-100}"
}

# rebuilt MIB: our driver is loaded, and zram0 is swap with zstd.
rebuilt()
{
	installed
	with_driver
	add proc/crypto 'name         : zdense'{,-fast,-max} ''
	swaps_to zram0 'lz4 [zstd] zdense zdense-fast zdense-max' "$@"
	put sys/block/zram0/recomp_algorithm
}

with_generator()
{
	put usr/lib/systemd/zram-generator.conf '[zram0]' "$@"
}

with_zram_tools()
{
	enable_unit zramswap
	mkdir -p root/etc/default
	printf 'ALGO=zstd\nPERCENT=25' >root/etc/default/zramswap
}

snapshot()
{
	find root -exec stat -c '%N %f %u %g' {} + | sort
	find root -type f -exec cksum {} + | sort
}

# plan [OPTION]...: the steps alone go to "steps", as one line.
plan()
{
	snapshot >before
	on_mock "${command:-enable}" --dry-run "$@" || return
	snapshot | diff before -
	sed -n '/^Would/,/journal$/s/^    \([a-z]\)/\1/p' out | tr '\n' ';' >steps
}

test_zram_is_taken_where_the_driver_has_zdense()
{
	installed
	with_driver
	add proc/swaps '/swapfile file 1048572 0 200'
	put $zswap/enabled Y
	plan
	has out '^Route: zram with zdense, and zdense-max for idle pages'
	has text 'swap on disk \(/swapfile\) stays .* hibernation'
	has steps '^run modprobe zdense;run modprobe zram;.*zdense-recompress.timer'
	has steps 'swapon /dev/zram0: zdense, then zdense-max, 4 GiB, priority 201;set [^ ]*/enabled to N'
	lacks steps 'swapoff|swapfile'
}

test_an_old_kernel_takes_zram_without_recompression()
{
	installed 6.1.0-9-amd64
	plan
	has steps 'swapon /dev/zram0: zdense, 4 GiB, priority 100'
	lacks out 'timer|zdense-max'
}

test_zswap_goes_in_front_of_a_disk()
{
	installed
	put etc/os-release ID=ubuntu
	add proc/swaps '/dev/sda2 partition 8000000 100 -2'
	plan
	has out '^Route: zswap with zdense, in front of the swap on disk'
	has text 'stock zram driver answers'
	has steps 'zpool to zsmalloc;set [^ ]*/compressor to zdense;set [^ ]*/enabled to Y'
	lacks steps 'zram|max_pool|swapo|grub|/boot/'
	put proc/swaps Filename '/var/swap file 204796 0 -2'
	plan
	has text "no more than that swap's 200.0 MiB; --route zswap-zram"
	swaps_to zram0 '[lz4]' 10
	plan
	has out '^Route: zswap with'
	plan --route zswap-zram
	lacks steps 'max_pool|shrinker_enabled to N'
	rm -r root/proc/swaps root/sys
	add boot/config-6.12.9-amd64 CONFIG_ZSWAP=y 'CONFIG_ZSWAP_ZPOOL_DEFAULT="zbud"'
	put etc/fstab '# UUID=1 none swap sw' 'UUID=2 none swap sw 0 0'
	plan
	has text 'swap on disk \(UUID=2\).* [^ ]*/zpool to zsmalloc'
}

test_zswap_goes_over_zram_where_there_is_no_disk()
{
	installed
	plan
	has out '^Route: zswap-zram'
	has steps 'swapon /dev/zram0: [^;]* 4 GiB.*max_pool_percent to .*shrinker_enabled to N;set [^ ]*/enabled to Y'
	lacks steps 'zram0: zdense'
}

test_a_built_in_zram_that_is_swap_is_used_as_it_is()
{
	installed 6.17.1-300.fc43
	put "boot/config-6.17.1-300.fc43" CONFIG_ZRAM{,_BACKEND_LZO}=y
	put "$modules/modules.dep" 'extra/zdense.ko.xz:'
	with_generator 'zram-size = min(ram, 8192)'
	swaps_to zram0 '[lzo-rle]' 10
	plan
	has text 'Route: zswap-zram.* zram is built into this kernel'
	lacks steps 'swapo|zram-generator|reset'
	plan --size 2G
	has out '^ +zram-size = 2048$'
	lacks out compression-algorithm
	has steps 'swapon /dev/zram1: .*swapoff /dev/zram0.*restart dev-zram0.swap'
}

test_huge_pages_are_split_for_an_older_zswap()
{
	installed
	put sys/kernel/mm/transparent_hugepage/enabled 'always [madvise] never'
	plan
	has steps 'swapon /dev/zram0: [^;]*splitting huge pages'
	with_generator
	swaps_to zram0 '[lz4]' 10
	plan
	has text 'zram0.service.d/zz-zdense.conf .* echo 1 >/sys/block/%i/queue/rotational'
	has steps 'swapoff /dev/zram0.*restart dev-zram0.swap'
	lacks steps zram-generator.conf
	plan --boot
	has steps 'swapon /dev/zram1: [^;]*priority 101, splitting'
	put sys/block/zram0/queue/rotational 1
	plan --boot
	lacks steps swapon
	rm -r root/sys/block root/usr/lib/systemd/zram-generator.conf
	installed 6.13.0-amd64
	plan
	lacks out 'splitting|rotational'
}

test_a_small_dma_zone_gets_a_reserve()
{
	installed
	put proc/sys/vm/lowmem_reserve_ratio $'256\t256\t32\t0\t0'
	put proc/zoneinfo 'Node 0, zone      DMA' '        managed  3840' 'Node 0, zone    DMA32'
	plan
	lacks steps lowmem
	memory 1024 512
	plan
	has steps 'lowmem_reserve_ratio to 32 256 32 0 0;set up and swapon'
	put proc/zoneinfo 'Node 0, zone      DMA' '        managed  240000'
	plan
	lacks steps lowmem
}

test_zram_generator_gets_a_drop_in_and_a_stand_in()
{
	rebuilt 300
	with_generator
	plan
	has out '^ +compression-algorithm = zdense zdense-max$'
	lacks out 'zram-size|fills first'
	has steps "write /$drop_in;.*daemon-reload;add the device zram1;set up and swapon /dev/zram1: zdense.*;swapoff /dev/zram0;.*restart dev-zram0.swap;see that /dev/zram0 is swap with zdense;swapoff /dev/zram1;reset /dev/zram1;remove the device zram1;"
	put var/lib/dpkg/status 'Package: systemd-zram-generator' 'Version: 1.1.2-2'
	with_generator 'zram-fraction = 0.1' '[zram1]' 'mount-point = /scratch'
	add proc/swaps '/dev/sda2 partition 8000000 0 200'
	plan --size 50%
	has text 'It fills first'
	has text 'ExecStartPre=[^ ]* -c .echo algo=zdense-max'
	has text '\[zram0\] compression-algorithm = zdense zram-fraction = 1000 max-zram-size = 2048 [a-z]'
	has steps 'swapon /dev/zram2: '
	lacks steps 'dev/zram1'
}

test_swap_that_would_not_fit_is_not_drained()
{
	rebuilt 900
	memory 4096 1000
	plan
	has steps 'swapon /dev/zram1: zdense.* priority 101'
	lacks steps 'swapoff|reset'
	has text 'zram0 stays as it is: the 900 MiB'
	with_generator
	plan
	has steps "$drop_in.*swapon /dev/zram1"
	lacks steps 'swapoff|reset|restart'
	memory 4096 1200
	plan
	has steps 'swapoff /dev/zram0'
}

test_swap_that_could_not_be_put_back_is_not_drained()
{
	rebuilt 0 -2
	add proc/swaps '/swapfile file 1048572 0 -3'
	plan
	has text 'priority could not be put back'
	lacks steps swapoff
	put sys/block/zram0/backing_dev /dev/loop0
	with_generator 'writeback-device = /dev/loop0'
	plan
	has text 'it writes back to /dev/loop0'
	lacks steps swapoff
}

test_a_stock_driver_is_replaced_only_while_idle()
{
	installed
	with_driver
	with_generator
	swaps_to zram0 '[lz4] zstd' 0
	plan
	has text 'Route: zswap-zram.* From then on the route is zram'
	has steps "$drop_in"
	lacks steps 'swapoff|unload'
	refuses 1 'stock zram driver is in use' plan --route zram
	put proc/swaps Filename
	put sys/block/zram0/disksize 0
	plan
	has steps 'unload the module zram;run modprobe zram;.*restart dev-zram0.swap'
}

test_other_managers_are_left_alone()
{
	local make

	for make in 'enable_unit zramd' 'enable_unit zram_swap' 'enable_unit zram-config' \
		'enable_unit armbian-zram-config' 'put etc/runlevels/boot/zram-init' \
		'put etc/rpi/swap.conf' 'with_generator; with_zram_tools' \
		'put etc/systemd/zram-generator.conf.d/zzz.conf [zram0] compression-algorithm=zstd' \
		'put etc/udev/rules.d/zram.rules "KERNEL==\"zram0\", ATTR{disksize}=\"1G\""'; do
		rm -rf root
		rebuilt 1
		eval "$make"
		plan
		has text 'Route: zswap-zram.* zram is set up by .*, which is left alone'
		lacks steps 'zram|swapo'
		refuses 1 'left alone' plan --route zram
	done
	put sys/block/zram0/comp_algorithm 'zstd zdense [zdense-fast]'
	plan
	has out '^Route: zram with zdense-fast\.$'
	lacks steps 'zram|swapo'
	plan -a zdense-fast
	refuses 1 'Next: name zdense in its configuration' plan -a zdense
	refuses 1 'compress its pages twice' plan --route zswap-zram
}

test_the_default_suits_the_processor()
{
	local release cpuinfo algorithm two='processor : 0\nprocessor : 1'

	while IFS='|' read -r release cpuinfo algorithm; do
		installed "$release"
		put proc/cpuinfo "$(printf %b "$cpuinfo")"
		plan
		has out "^Route: .* with ${algorithm}[,.]"
	done <<-END
		6.12.9|$two\nflags : sse2 avx2 bmi2|zdense
		6.12.9|$two\nflags : sse2 avx|zdense-fast
		6.12.9|processor : 0\nflags : avx2 bmi2|zdense-fast
		6.12.9|$two\nFeatures : fp asimd\nCPU part : 0xd05\nCPU part : 0xd0b|zdense
		6.12.9|$two\nFeatures : fp asimd\nCPU part : 0xd03\nCPU part : 0xd03|zdense-fast
		6.6.9|$two\nFeatures : fp asimd\nCPU part : 0xd0b|zdense-fast
	END
	plan -a zdense-max
	has out '^Route: .* with zdense-max,'
}

test_the_size_follows_the_ram()
{
	installed 6.1.0-9-amd64
	memory 60 30
	plan
	has steps ' 60 MiB'
	refuses 1 'more than 32 times the RAM' plan --size 2G
	memory 262144 200000
	plan
	has steps ' 16 GiB'
	rm root/proc/meminfo
	plan --size 150%
	has text 'RAM is not known.* 1.5 GiB'
}

test_a_size_may_have_a_fraction()
{
	local size

	installed
	for size in 1.5G '1.5 GiB' 1536m 1610612736; do
		on_mock enable --size "$size"
		has root/etc/zdense/boot ' --size 1536M '
	done
	for size in '' . G 1,5G 1.5.1G 1e3M 0x10M -1G inf; do
		refuses 2 'is not a size such as 512M, 1.5G' plan --size "$size"
	done
	for size in 0.5M 1.5 4.1T 99999999999999999999E; do
		refuses 2 'is not from 1 MiB to 4 TiB' plan --size $size
	done
}

test_what_cannot_work_is_refused_and_leaves_nothing()
{
	stock 6.12.9-amd64
	snapshot >before
	refuses 1 'modules are not installed' zdense enable --root root
	has "$scratch/message" 'Next: install the zdense-dkms'
	snapshot | diff before -
	installed
	refuses 1 'no swap on a disk' plan --route zswap
	put etc/systemd/zram-generator.conf '[zram999999]'
	refuses 1 'no device beyond zram255' plan --size 1G
	rm root/etc/systemd/zram-generator.conf
	put sys/module/zdense/parameters/vector Y
	refuses 1 'too old to verify' plan --verify
	rm -r root/sys/module/zswap
	refuses 1 'built without zswap' plan
	refuses 1 'no kernel release' zdense enable --root missing
	refuses 2 'directory is empty' zdense disable --dry-run --root ''
	refuses 2 "none of zdense's" plan -a 'zdense;reboot'
	refuses 2 'is not zram, zswap' plan --route disk
	refuses 2 'is not from 1 MiB' plan --size 0
	refuses 2 'not a whole number' plan --size %
	refuses 2 'unknown' zdense disable --dry-run --root root --verify
}

test_an_older_module_that_is_still_loaded_is_named()
{
	rebuilt 1
	put proc/crypto 'name         : zdense'{,-max} 'type         : scomp'
	put sys/module/zdense/holders/zram
	put sys/block/zram0/comp_algorithm '[zstd] zdense zdense-max'
	status
	has text 'zdense-fast no \[2\] no \[2\].*\[2\] [^[]* loaded is older [^[]* Next: sudo reboot'
	refuses 1 'loaded is older' plan -a zdense-fast
	put proc/cpuinfo 'processor : 0'
	plan
	has out '^Route: zram with zdense,'
}

test_secure_boot_is_a_doubt()
{
	installed
	with_driver
	put sys/kernel/security/lockdown 'none [integrity]'
	plan
	has text 'Route: zram.*Secure Boot.* mokutil --import'
}

test_a_change_that_cannot_last_says_so()
{
	installed
	put proc/1/comm init
	plan
	has text 'will not last past a reboot'
	lacks steps systemd
	put etc/runlevels/default/local
	plan
	has steps 'link /etc/local.d/zdense.start to /etc/zdense/boot'
	lacks text 'will not last'
}

test_an_unused_inittab_does_not_hide_systemd()
{
	installed
	put etc/inittab '# Not read.' '' '#'
	plan
	has steps zdense-swap.service
	add etc/inittab id:2:initdefault:
	plan
	has text 'will not last'
	mkdir root/sbin
	ln -s /lib/systemd/systemd root/sbin/init
	plan
	has steps zdense-swap.service
}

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
