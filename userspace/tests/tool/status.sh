#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# zdense status, on mock systems in each state that an installation goes through.
# shellcheck source=userspace/tests/tool/mock.sh
. "$(dirname "$0")/mock.sh"

test_a_build_of_zdense_fast_alone_is_recognised()
{
	stock 6.12.9-amd64
	add "$modules/modules.alias" 'alias crypto-zdense-fast zdense'
	with_driver
	status -v
	has out '^zdense-fast +yes +yes$'
	has out '^zdense-max +no \[1\] +no \[1\]$'
	has text '\[1\] zdense was built .* with zdense-fast alone\. Next: use zdense-fast'
}

test_an_old_kernel_needs_only_the_modules()
{
	stock 6.1.0-9-amd64
	status -v
	has out '^zdense +no \[1\] +no \[1\]$'
	has text '\[1\] zdense.s modules are not installed .* Next: install the zdense-dkms package'
	has out '^zstd +yes +yes$'
	has out '^lzo +yes +yes$'
	has out '^lz4 +no \[2\] +no \[2\]$'
	with_modules
	status -v
	has out '^zdense +yes +yes$'
}

test_each_step_of_a_module_build_is_named()
{
	stock 6.1.0-9-amd64
	mkdir -p root/var/lib/dkms/zdense
	status -v
	has out 'Next: sudo apt install linux-headers-6.1.0-9-amd64$'
	put "$modules/build/Makefile"
	status -v
	has out 'Next: sudo zdense-modules build$'
	put var/lib/dkms/zdense/1.0.0/build/make.log
	status -v
	has text 'the last build failed; see /var/lib/dkms/zdense/1.0.0/build/make.log'
}

test_each_step_to_the_zram_driver_is_named()
{
	stock 6.12.9-amd64
	with_modules
	mkdir -p root/var/lib/dkms/zdense-zram
	status -v
	has out '^zdense +no \[1\] +yes$'
	has out '^lzo-rle +yes '
	has out '^842 +no '
	has text '"Invalid argument".* Next: sudo apt install linux-source-6.12 && '
	put usr/src/linux-source-6.12.tar.xz
	put "$modules/build/Makefile"
	status -v
	has text '"Invalid argument"[^[]* Next: sudo zdense-modules build'
	with_driver
	status -v
	has out '^zdense +yes +yes$'
	device zram0 '[lzo-rle] lzo'
	status -v
	has text 'the stock one is still loaded. Next: sudo reboot'
	has out '^zstd +no '
	device zram0 '[lzo-rle] lzo zdense'
	status -v
	has out '^zdense +yes +yes$'
}

test_a_source_of_another_version_is_named()
{
	local record=var/lib/dkms/zdense/kernel-6.12.9-amd64-x86_64/wrong-source
	local mismatch='/usr/src/linux-source-6.12.tar.xz is the source of 6.12.11, not 6.12.9'

	stock 6.12.9-amd64
	with_modules
	mkdir -p root/var/lib/dkms/zdense-zram
	put usr/src/linux-source-6.12.tar.xz
	put "$modules/build/Makefile"
	put $record "$mismatch"
	status -v
	has text "the last build found that $mismatch\. Next: install a kernel and a source of the same"
	rm root/$record
	status -v
	has text 'installed for this kernel\. Next: sudo zdense-modules build'
}

test_the_configuration_outranks_the_version()
{
	stock 5.14.0-500.el9
	with_modules
	status -v
	has out '^zdense +no \[1\] +yes$'
	rm root/boot/config-*
	status -v
	has out '^zdense +yes +yes$'
}

test_missing_and_built_in_drivers_are_named()
{
	stock 6.12.9-amd64
	with_modules
	put "$modules/modules.dep"
	rm -r root/sys/module/zswap
	status -v
	has text 'no zram driver.*built without zswap'
	device zram0 '[lzo-rle] lzo'
	status -v
	has text 'zram is built into this kernel'
}

test_secure_boot_is_a_doubt_until_a_module_has_loaded()
{
	stock 6.12.9-amd64
	with_modules
	with_driver
	put sys/kernel/security/lockdown 'none [integrity] confidentiality'
	status -v
	has out '^zdense +maybe \[1\] +maybe \[1\]$'
	has out 'mokutil --import /var/lib/dkms/mok.pub'
	put sys/module/zdense/refcnt 0
	status -v
	has out '^zdense +yes +yes$'
}

test_savings_are_shown()
{
	stock 6.12.9-amd64
	device zram10 '[lz4] zdense'
	device zram2 'lz4 [zdense] zdense-max'
	put sys/block/zram2/recomp_algorithm '#1: lz4 zdense [zdense-max]'
	add proc/swaps '/dev/zram2                              partition	1048572	0	100'
	put sys/module/zswap/parameters/enabled Y
	put proc/meminfo 'Zswap:   2048 kB' 'Zswapped:   5120 kB'
	status -v
	has text 'zram2: zdense, then zdense-max, 1 GiB, swap holds 400 MiB in 100 MiB of RAM: saves 300 MiB \(ratio 4.00\) zram10: lz4, 1 GiB, not swap'
	has text 'zswap: lzo, on holds 5 MiB in 2 MiB of RAM: saves 3 MiB \(ratio 2.50\)'
	has out 'zswap takes pages before they reach the swap in RAM'
}

# says PATTERN
says()
{
	status -v
	has text "$1"
}

# says_only [PATTERN]: there is that one warning, or none.
says_only()
{
	status -v
	has text "${1-.}"
	same "$(grep -c WARNING out || (($? == 1))) warnings" "$# warnings"
}

test_pages_on_the_disk_are_no_saving()
{
	working
	put sys/block/zram0/backing_dev /dev/loop0
	put sys/block/zram0/bd_stat '   51200        0    51200'
	says 'holds 200 MiB in 100 MiB .*ratio 2.00. and has written back 200 MiB to /dev/loop0'
}

test_a_pool_that_caps_the_ratio_is_named()
{
	stock 6.1.0-9-amd64
	put sys/module/zswap/parameters/enabled Y
	put sys/module/zswap/parameters/zpool zbud
	says 'zbud, which caps the ratio at 2 .* Next: echo zsmalloc'
}

test_swap_is_known_by_any_of_its_names()
{
	local name

	working
	put sys/block/zram0/dev 252:0
	for name in /zram0 '/dev/zram0\040(deleted)' /dev/block/zram0 /dev/block/252:0; do
		put proc/swaps Filename "$name	partition	1 0 100"
		says 'zram0: zstd, 1 GiB, swap'
	done
	put proc/swaps Filename '/mnt/zram0 file 1 0 -2' '/dev/zram01 partition 1 0 -3'
	says 'zram0: zstd, 1 GiB, not swap'
}

test_a_stock_driver_in_the_initramfs_is_named()
{
	working
	rm -r root/sys/module/zdense
	device zram0 '[zstd]'
	put etc/dracut.conf.d/a.conf
	says 'still loaded. Next: sudo reboot'
	put proc/stat 'btime 99999999999'
	says 'most likely from the initramfs. Next: sudo dracut -f && sudo reboot'
	put etc/initramfs-tools/modules zram
	says 'initramfs. Next: sudo update-initramfs -u'
	put run/modprobe.d/zdense-stock-zram.conf
	says "refused zdense's at boot"
}

test_missing_module_lists_lead_to_no_false_claim()
{
	stock 6.12.9-amd64
	mv "root/$modules" root/lib/modules/6.12.10-amd64
	says 'missing from /lib/modules/6.12.9-amd64.* Next: sudo reboot'
	lacks text 'no zram driver|no algorithm of that name'
	rm -r root/lib root/boot
	device zram0 '[lzo-rle] lzo'
	rm -r root/sys/module/zram
	says 'zram is built into this kernel'
	has out '^lzo +yes +yes$'
	lacks text 'no zram driver'
}

test_commands_and_keys_fit_the_distribution()
{
	local release advice

	stock 6.14.0-9-default
	mkdir -p root/var/lib/dkms/zdense{,-zram}
	put etc/os-release ID=rocky 'ID_LIKE="rhel centos fedora"'
	says 'sudo dnf install kernel-devel-6.14.0-9-default'
	put etc/os-release ID=opensuse-leap 'ID_LIKE="suse opensuse"'
	says 'sudo zypper install kernel-default-devel'
	put etc/os-release ID=gentoo
	says 'Next: install the headers'
	put etc/os-release ID=debian
	while read -r release advice; do
		stock "$release"
		says "Next: $advice"
	done <<-'END'
		6.8.12-4-pve sudo apt install proxmox-headers-6.8.12-4-pve
		6.12.9-current-rockchip64 sudo apt install linux-headers-current-rockchip64
		6.6.87.2-microsoft-standard-WSL2 no package has them
	END
	stock 6.14.0-9-default
	put etc/os-release ID=gentoo
	with_modules
	says 'source as /usr/src/linux-6.14, then'
	put sys/kernel/security/lockdown 'none [integrity]'
	put etc/os-release ID=ubuntu ID_LIKE=debian
	says 'apt install linux-source-6.14.0 .*import /var/lib/shim-signed/mok/MOK.der'
	put etc/dkms/framework.conf.d/own.conf 'mok_certificate="/root/own.der"'
	says 'import /root/own.der'
}

test_text_from_files_stays_text()
{
	stock 6.1.0-9-amd64
	with_modules
	put sys/module/zswap/parameters/compressor $'\e[2J'
	status -v
	lacks out $'\e'
	mv root 'r[o]*t'
	add ../'r[o]*t'/sys/block/zram7/disksize 0
	has <(zdense status -v --root 'r[o]*t') '^zram7: not set up'
}

test_enable_is_advised_where_it_would_work()
{
	stock 6.12.9-amd64
	status -v
	has out '^zdense: not in use$'
	lacks out 'zdense enable'
	with_modules
	status -v
	has text 'zdense: not in use Next: sudo zdense enable '
	device zram0 '[lz4]'
	add proc/swaps '/dev/zram0 partition 1048572 0 100'
	put $zswap/enabled Y
	put $zswap/compressor zdense
	status -v
	has out '^zdense: in use$'
	lacks out 'zdense enable|WARNING'
}

test_verification_is_shown()
{
	working
	status
	lacks out verify
	put sys/module/zdense/parameters/verify Y
	put sys/module/zdense/parameters/verify_failures 0
	says_only
	has out '^    verify: on, 0 failures$'
	put sys/module/zdense/parameters/verify_failures 3
	says_only 'verify: on, 3 failures .*WARNING: .* stored raw'
}

test_json_has_the_same_facts()
{
	working
	put sys/block/zram0/recomp_algorithm '#1: [zdense-max]'
	put sys/module/zdense/parameters/verify N
	zdense status --json --root root | tr -d ' \n' >json
	has json '^\{"kernel":"6.12.9-amd64","zram":\[\{"device":"zram0","algorithm":"zstd"'
	has json '"recompression":\["zdense-max"\],"size_bytes":1073741824,"swap":true'
	has json '"stored_bytes":419430400,"ram_bytes":104857600'
	has json '"zswap":\{"present":true,"enabled":false,"algorithm":"lzo"'
	has json '"in_use":false,.*"verify":false,"verify_failures":0,"next":"sudozdenseenable"'
	has json '\{"name":"842","zram":\{"available":"no","cause":"This'
}

# healthy: enable has set up zramdense0, ahead of an idle zram0.
healthy()
{
	working
	memory 4096 100
	put sys/block/zram0/mm_stat '4096 80 20480 0 0 0 0 0 0'
	dense_swap
	enabled_with device $'areas\t\t/dev/zram0:100 /dev/zramdense0:200 '
}

test_a_healthy_device_fits_in_a_few_lines()
{
	healthy
	status --check
	diff - out <<-'END'
		zdense: enabled, in use, route device
		zramdense0: 1 GiB, swap
		    holds 400 MiB in 100 MiB of RAM: saves 300 MiB (ratio 4.00)
		    room for about 400 MiB more at that ratio
		    forms: 7% single, 30% warm, 60% cold, 1% same, 2% raw
		    reads: 1000, of which 10.0% decoded a pack, in 50 us each
	END
	status --json
	has text '"device": "zramdense0".*"ram_bytes": 104857600.*"cold": 61440.*"failed_writes": 7.*"room_bytes": 419430400'
	memory 4096 2000
	says 'room for about 624 MiB'
}

test_the_check_fails_when_swap_is_not_as_enabled()
{
	local change text

	while IFS='|' read -r change text; do
		rm -rf root
		healthy
		eval "$change"
		refuses 1 'swap is not as' status --check
		says "$text"
	done <<-'END'
		rm root/var/lib/zdense/journal|^zdense: in use
		sed -i /zramdense/d root/proc/swaps|has been changed
		add proc/swaps '/file file 9999 0 -2'|has been changed
		put $zswap/enabled Y|has been changed
		put proc/sys/kernel/random/boot_id second|has not set up swap in this boot
		enabled_with none $'fell-back\t\tNo module.'|fell back to swap without zdense. No module
	END
}

test_full_swap_and_thrashing_are_warned_of()
{
	healthy
	put proc/pressure/memory 'some avg10=30.00 avg60=1.00' 'full avg10=9.00 avg60=1.00'
	says_only
	sed -i s/=9.00/=25.00/ root/proc/pressure/memory
	says_only 'thrashing.* 25%'
	rm root/proc/pressure/memory
	memory 4096 5
	says_only 'nearly full. It takes nearly all the RAM'
	memory 4096 1000
	put sys/block/zramdense0/mm_stat "0 0 $((96 << 20)) $((100 << 20))"
	says_only 'nearly full. It is limited to 100 MiB'
	sed -i -E 's/ [0-9]+ ([12]00)$/ 1000000 \1/' root/proc/swaps
	says_only 'nearly full. Only 94.9 MiB'
}

test_the_view_is_repeated()
{
	healthy
	same "$(grep -m 2 -c '^zdense: enabled' <(zdense status --watch --root root || :))" 2
}

test_a_set_up_by_hand_is_told_whether_zram_would_take_zdense()
{
	working
	status
	has text 'zram0: zstd.* zram would take zdense\.'
	rm -r root
	stock 6.12.9-amd64
	with_modules
	device zram0 '[zstd]'
	status
	has text 'zram would not take zdense. The stock zram driver'
	lacks out ALGORITHM
}

test_a_container_is_named()
{
	stock 6.12.9-amd64
	put run/systemd/container lxc
	put $zswap/enabled Y
	put $zswap/compressor zdense
	says_only '^zdense: in use.*this is a container'
}

test_links_do_not_lead_out_of_the_root()
{
	working
	mkdir outside
	echo zdense >outside/compressor
	ln -sf "$PWD/outside/compressor" root/$zswap/compressor
	mkdir outside/zram7
	mv root/sys/block root/block
	ln -s ../../outside root/sys/block
	status -v
	lacks out 'zswap: zdense|zram7'
	ln -sfn /block root/sys/block
	status -v
	has out '^zram0: zstd'
	ln -sfn block root/sys/block
	status -v
	lacks out 'zram0: zstd'
}

test_a_wrong_root_is_refused()
{
	refuses 1 'no kernel release there' zdense status --root .
	refuses 2 "unexpected argument 'zram0'" zdense status zram0
}

run_tests "$@"
