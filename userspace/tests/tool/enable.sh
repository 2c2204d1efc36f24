#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# zdense enable on mock systems: the route that it takes, and the steps that it plans.
# shellcheck source=userspace/tests/tool/mock-enable.sh
. "$(dirname "$0")/mock-enable.sh"

drop_in=etc/systemd/zram-generator.conf.d/zz-zdense.conf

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
	has steps 'swapon /dev/zram0: zdense, then zdense-max, 2 GiB, priority 201;set [^ ]*/enabled to N'
	lacks steps 'swapoff|swapfile'
}

test_an_old_kernel_takes_zram_without_recompression()
{
	installed 6.1.0-9-amd64
	plan
	has steps 'swapon /dev/zram0: zdense, 4 GiB, priority 100'
	lacks out 'timer|zdense-max'
}

test_zramdense_is_neither_zram_nor_a_disk()
{
	local driver

	for driver in : with_driver; do
		rm -rf root
		installed
		$driver
		plan
		mv out without
		dense_swap
		plan
		diff without out
	done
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
	lacks steps max_pool
	rm -r root/proc/swaps root/sys
	add boot/config-6.12.9-amd64 CONFIG_ZSWAP=y 'CONFIG_ZSWAP_ZPOOL_DEFAULT="zbud"'
	put etc/fstab '# UUID=1 none swap sw' 'UUID=2 none swap sw 0 0'
	plan
	has text 'swap on disk \(UUID=2\).* [^ ]*/zpool to zsmalloc'
}

test_zswap_goes_over_zram_where_there_is_no_disk()
{
	installed
	put $zswap/shrinker_enabled N
	plan
	has out '^Route: zswap-zram'
	has steps 'swapon /dev/zram0: [^;]* 4 GiB.*max_pool_percent to .*shrinker_enabled to Y;set [^ ]*/enabled to Y'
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

test_a_disk_is_reached_before_the_ram_is_gone()
{
	installed 6.1.0-9-amd64
	add proc/swaps '/dev/sda2 partition 8000000 0 10'
	plan
	has steps 'swapon /dev/zram0: zdense, 2 GiB'
	memory 1024 512
	swaps_to zram0 '[lz4]' 0 11
	plan
	has steps 'swapon /dev/zram1: zdense, 1 GiB.*swapoff /dev/zram0'
	# Behind the disk, the device is neither moved ahead of it nor lost.
	sed -i 's/ 11$/ 10/' root/proc/swaps
	plan
	has steps 'swapon /dev/zram1: zdense, 512 MiB'
	lacks steps swapoff
}

test_zswap_without_a_shrinker_must_be_asked_for()
{
	installed 6.1.0-9-amd64
	rm root/$zswap/shrinker_enabled
	enable_unit zramd
	swaps_to zram0 '[lz4]' 1
	refuses 1 'cgroup .* only with --route zswap-zram' plan
	plan --route zswap-zram
	plan --boot
	has out '^Route: zswap-zram'
	put $zswap/enabled Y
	plan
	has out '^Route: zswap-zram'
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

test_a_size_that_a_later_drop_in_would_override_is_refused()
{
	local later=etc/systemd/zram-generator.conf.d/zzz.conf setting

	rebuilt 1
	with_generator
	for setting in zram-size=512 zram-fraction=0.25 max-zram-size=512; do
		put $later '[zram0]' $setting
		refuses 1 'zzz.conf sets the size of zram0' plan --size 2G
		plan
		has out '^Route: zram with'
	done
	# enable then writes the old keys, and those outrank zram-size wherever it is.
	with_generator zram-fraction=0.25
	put $later '[zram0]' zram-size=512
	plan --size 2G
	has text 'max-zram-size = 2048'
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
	put sys/module/zdense/version 1.0.0
	put sys/block/zram0/comp_algorithm '[zstd] zdense zdense-max'
	status
	has text 'zdense-fast no \[2\] no \[2\].*\[2\] [^[]* loaded is of version 1.0.0, not [^[]* Next: sudo reboot'
	refuses 1 'loaded is of version 1.0.0' plan -a zdense-fast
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

run_tests "$@"
