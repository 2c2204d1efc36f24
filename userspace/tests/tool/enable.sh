#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# zdense enable on mock systems: the route that it takes, and the steps that it plans.
# shellcheck source=userspace/tests/tool/mock-enable.sh
. "$(dirname "$0")/mock-enable.sh"

test_without_a_disk_there_is_one_large_device()
{
	installed
	put $zswap/enabled Y
	plan
	has out '^Route: device, with zdense-fast for new pages'
	has steps '^run modprobe zdense;run modprobe zramdense;'
	has steps 'swapon /dev/zramdense0: zdense-fast, 32 GiB, priority 100;set [^ ]*/enabled to N'
	lacks steps 'zramdense1|modprobe zram;|timer'
}

test_a_disk_is_reached_before_the_ram_is_gone()
{
	installed
	disk 1024 200
	plan
	has steps 'zramdense0: zdense-fast, 2 GiB, priority 201;.*zramdense1: zdense-fast, 32 GiB, lowest'
	has text 'Swap: up to 2 GiB in /dev/zramdense0, then /dev/sda2, then up to 32 GiB in /dev/zramdense1'
	lacks steps 'swapoff|sda2'
	add proc/meminfo "Unevictable: $((2 << 20)) kB" "Hugetlb: $((1 << 20)) kB"
	plan
	has steps 'zramdense0: zdense-fast, 512 MiB'
	put proc/swaps Filename
	disk 16384
	plan
	lacks steps zramdense1
	rm root/proc/swaps
	put etc/fstab '# UUID=1 none swap sw' 'UUID=2 none swap sw 0 0'
	plan
	has text 'then UUID=2'
}

test_the_kernels_reserve_lasts_until_the_front_device_is_full()
{
	installed
	put proc/sys/vm/min_free_kbytes 8000
	plan
	lacks steps min_free
	disk 1024
	plan
	has steps 'min_free_kbytes to 65536'
	plan --size 64G
	has steps 'min_free_kbytes to 65536'
	put proc/sys/vm/min_free_kbytes 67584
	plan
	lacks steps min_free
	installed 7.3.0-amd64
	disk 1024
	plan
	has steps 'min_free_kbytes to 131072'
}

test_the_front_device_leaves_room_to_hibernate()
{
	installed
	disk 4096
	put sys/power/resume 0:0
	plan
	has steps 'zramdense0: zdense-fast, 2 GiB'
	put sys/power/resume 8:2
	plan
	has steps 'zramdense0: zdense-fast, 1 GiB'
}

test_swap_grows_where_a_back_device_would_be_the_equal_of_the_disk()
{
	installed 7.3.0-amd64
	disk 512 -1
	plan
	has steps 'zramdense0: zdense-fast, 2 GiB'
	has steps 'add the device zramdense12;start zdense-grow;'
	lacks steps 'swapon /dev/zramdense1|sda2'
	put proc/swaps Filename
	disk 512 1
	plan
	has steps 'zramdense1: zdense-fast, 32 GiB, lowest'
}

test_swap_is_no_larger_than_a_killer_can_wait_for()
{
	installed
	put proc/700/comm earlyoom
	plan --json
	has text '"size_bytes": 2147483648, "limit_bytes": 0 \} \], "grows": true'
	swaps_to zram0 '[lz4]' 10
	put sys/block/zram0/disksize $((4 << 30))
	put proc/700/comm systemd-oomd
	plan
	has steps 'zramdense0: zdense-fast, 4 GiB, priority 101.*start zdense-grow;swapoff /dev/zram0;$'
	has text 'so that systemd-oomd still acts'
	plan --size 6G
	lacks steps 'zdense-grow|zramdense1'
	disk 16384
	plan
	lacks steps 'zdense-grow|zramdense1'
}

test_a_killer_that_comes_later_gets_smaller_swap()
{
	installed
	dense_swap zramdense0 32768 100
	on_mock enable
	[[ -L root/etc/systemd/system/earlyoom.service.wants/zdense-swap.service ]]
	enabled_with device $'own\tzramdense0\tzdense-fast'
	put proc/700/comm earlyoom
	status
	has text 'WARNING: earlyoom waits for swap to fill'
	plan --boot
	has steps 'swapon /dev/zramdense1: zdense-fast, 2 GiB.*start zdense-grow;swapoff /dev/zramdense0'
}

test_the_watermarks_are_unboosted_only_from_the_default()
{
	local boost=proc/sys/vm/watermark_boost_factor

	installed
	put $boost 5000
	plan
	lacks steps boost
	put $boost 15000
	plan
	has steps 'boost_factor to 0;'
	put $boost 0
	enabled_with device $'parameter\t/'$boost$'\t15000'
	plan
	lacks steps boost
	command=disable plan
	has steps 'boost_factor to 15000;'
}

test_zswap_is_the_default_only_where_it_is_on_in_front_of_a_disk()
{
	installed
	disk 1024
	plan --route zswap
	has steps 'zpool to zsmalloc;set [^ ]*/compressor to zdense;set [^ ]*/enabled to Y'
	put $zswap/enabled Y
	plan
	has out '^Route: zswap, with zdense '
	has steps 'zramdense0: zdense-fast, 32 GiB, lowest'
	lacks steps 'priority [0-9]'
	enabled_with zswap $'parameter\t/'$zswap$'/enabled\tN'
	plan
	has out '^Route: device'
}

test_zram_is_taken_on_request()
{
	rebuilt 1
	plan --route zram
	has steps 'timer.*swapon /dev/zram1: zdense zdense-max, 4 GiB, priority 101'
	lacks steps 'zramdense|swapoff'
	plan --route zram --no-recompress
	lacks steps 'timer|zdense-max'
	rm -r root
	installed 6.1.0-9-amd64
	plan --route zram
	has steps 'swapon /dev/zram0: zdense, 4 GiB, priority 100'
	rm -r root
	installed
	refuses 1 'stock zram driver answers' plan --route zram
	plan --route zram --boot
	has text '^Route: device.* This boot fell back. The stock zram'
}

test_other_swap_in_ram_is_drained_only_ahead_of_a_disk()
{
	installed
	swaps_to zram0 '[lz4]' 10
	put etc/systemd/zram-generator.conf '[zram0]'
	enable_unit zramswap
	plan
	has steps 'zramdense0: zdense-fast, 32 GiB, priority 101'
	lacks steps 'zram0|zramswap|generator'
	disk 1024 100
	plan
	lacks steps zram0
	sed -i '/sda2/s/100$/-2/' root/proc/swaps
	put sys/block/zram0/disksize $((3 << 30))
	plan
	has steps 'mask --runtime dev-zram0.swap;.*zramdense0: zdense-fast, 3 GiB, priority 101.*swapoff /dev/zram0;$'
}

test_swap_that_cannot_be_drained_counts_against_the_front_device()
{
	installed
	swaps_to zram0 '[lz4]' 900
	disk 1024
	memory 4096 1000
	plan
	has steps 'zramdense0: zdense-fast, 1 GiB, priority 101'
	lacks steps 'swapoff|reset'
	has text 'zram0 stays as it is: the 900 MiB'
	put sys/block/zram0/disksize $((2 << 30))
	plan
	lacks steps 'priority 101'
	has text 'can safely go ahead'
}

test_swap_that_could_not_be_put_back_is_not_drained()
{
	installed
	swaps_to zram0 '[lz4]' 0 -2
	disk 1024 -3
	plan
	lacks steps swapoff
}

test_a_device_that_writes_back_or_is_not_swap_is_left_alone()
{
	installed
	swaps_to zram0 '[lz4]' 0
	put sys/block/zram0/backing_dev /dev/loop0
	dense_swap
	sed -i /zramdense0/d root/proc/swaps
	plan
	has text 'zram0 writes back to /dev/loop0'
	has steps 'swapon /dev/zramdense1: zdense-fast, 1 GiB'
	lacks steps 'zram0|zramdense0'
}

test_a_limit_on_the_ram_is_kept()
{
	installed
	swaps_to zram0 '[lz4]' 10
	put sys/block/zram0/mm_stat "0 0 0 $((256 << 20)) 0 0 0 0 0"
	plan
	has steps '32 GiB, priority 101, limited to 256 MiB of RAM;swapoff /dev/zram0'
	disk 1024
	plan
	has steps 'zramdense0: zdense-fast, 1 GiB, priority 101, limited to 256 MiB'
	lacks steps zramdense1
}

test_devices_are_changed_only_if_they_no_longer_serve()
{
	installed
	dense_swap zramdense0 32768 100
	on_mock enable
	enabled_with device $'own\tzramdense0\tzdense-fast'
	plan
	lacks steps swapo
	disk 1024
	plan
	has steps 'swapon /dev/zramdense1: zdense-fast, 2 GiB.*swapon /dev/zramdense2.*swapoff /dev/zramdense0'
	memory 4096 300
	plan
	lacks steps 'swapoff|priority 101'
}

test_options_are_remembered()
{
	installed
	on_mock enable -a zdense-max --size 150% --verify --no-recompress --route device
	on_mock enable
	has out '^Options: --algorithm zdense-max --route device --size 150% --verify --no-recompress$'
	has out '^Nothing to change'
	plan --boot
	has steps 'zdense-max, 6 GiB'
	on_mock enable --size auto --no-verify
	has out '^Options: --algorithm zdense-max --route device --no-recompress$'
	on_mock enable -a auto --route auto --recompress
	has root/etc/zdense/boot '^zdense enable --boot && exit$'
}

test_json_says_whether_anything_changed()
{
	local command

	installed
	for command in enable disable; do
		on_mock $command --json --dry-run
		has text '^\{ "changed": true, "dry_run": true,'
		on_mock $command --json -v
		has text '^\{ "changed": true, "dry_run": false,.*"(write|remove) /etc/zdense/boot".*"error": null \} $'
		on_mock $command --json
		has text '^\{ "changed": false,'
	done
	on_mock enable -q
	same "$(<out)" ''
	refuses 1 'no swap on a disk' on_mock enable --json --route zswap
	has out '"error": "There is no swap on a disk'
}

# is_refused PATTERN: and nothing is changed.
is_refused()
{
	snapshot >original
	refuses 1 "$1" on_mock enable
	snapshot | diff original -
}

test_a_container_is_refused_but_not_wsl()
{
	installed
	put run/systemd/container lxc
	is_refused container
	put run/systemd/container wsl
	on_mock enable
	lacks root/etc/systemd/system/zdense-swap.service Condition
}

test_a_kubelet_that_would_not_start_is_spared()
{
	installed
	put proc/700/comm kubelet
	is_refused Kubernetes
	# The boot script would add stock swap after a failure.
	on_mock enable --boot 2>message
	has message Kubernetes
	put var/lib/kubelet/config.yaml 'failSwapOn: false'
	plan
}

test_a_root_that_is_read_only_or_transient_is_named_first()
{
	installed
	mkdir -p root/store/units
	rm -r root/etc/systemd/system
	ln -s /store/units root/etc/systemd/system
	put proc/mounts 'a / ext4 rw 0 0' 'a /store ext4 ro,relatime 0 0' 'a /st tmpfs ro 0 0'
	is_refused '/store/units is read-only'
	put proc/mounts 'a / overlay rw,upperdir=/run/upper,workdir=/run/work 0 0' 'a /run tmpfs rw 0 0'
	plan 2>message
	has message 'transient'
	sed -i s/tmpfs/ext4/ root/proc/mounts
	plan 2>message
	lacks message .
}

test_swap_of_the_top_priority_is_refused()
{
	installed
	disk 1024 32767
	is_refused 'highest priority'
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
	has steps 'lowmem_reserve_ratio to 32 256 32 0 0;'
	put proc/zoneinfo 'Node 0, zone      DMA' '        managed  240000'
	plan
	lacks steps lowmem
}

test_the_size_follows_the_ram()
{
	installed 6.1.0-9-amd64
	memory 60 30
	plan
	has steps ' 480 MiB'
	refuses 1 'more than 32 times the RAM' plan --size 2G
	memory 262144 200000
	plan
	has steps ' 2 TiB'
	rm root/proc/meminfo
	plan --size 150%
	has text ' 1.5 GiB'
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
	rm -r root/sys/module/zswap
	disk 1024
	refuses 1 'built without zswap' plan --route zswap
	sed -i /zramdense/d "root/$modules/modules.dep"
	refuses 1 'zramdense is not installed' plan
	refuses 1 'no kernel release' zdense enable --root missing
	refuses 2 'directory is empty' zdense disable --dry-run --root ''
	refuses 2 "none of zdense's" plan -a 'zdense;reboot'
	refuses 2 'is not device, zswap' plan --route zswap-zram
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
	status -v
	has text 'zdense-fast no \[2\] no \[2\].*\[2\] [^[]* loaded is of version 1.0.0, not [^[]* Next: sudo reboot'
	refuses 1 'loaded is of version 1.0.0' plan -a zdense-fast
}

test_secure_boot_is_a_doubt()
{
	installed
	with_driver
	put sys/kernel/security/lockdown 'none [integrity]'
	plan
	has text 'Route: device.*Secure Boot.* mokutil --import'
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
