#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# zdense status, on mock systems in each state that an installation goes through.
# shellcheck source=userspace/tests/tool/mock.sh
. "$(dirname "$0")/mock.sh"

generator=etc/systemd/zram-generator.conf

test_a_build_of_zdense_fast_alone_is_recognised()
{
	stock 6.12.9-amd64
	add "$modules/modules.alias" 'alias crypto-zdense-fast zdense'
	with_driver
	status
	has out '^zdense-fast +yes +yes$'
	has out '^zdense-max +no \[1\] +no \[1\]$'
	has text '\[1\] zdense was built .* with zdense-fast alone\. Next: use zdense-fast'
}

test_zramdense_is_swap_but_not_zram()
{
	stock 6.12.9-amd64
	with_modules
	put $zswap/enabled Y
	dense_swap
	status
	has out '^zdense +no \[1\] +yes$'
	lacks text 'zramdense0|no swap device'
}

test_an_old_kernel_needs_only_the_modules()
{
	stock 6.1.0-9-amd64
	status
	has out '^zdense +no \[1\] +no \[1\]$'
	has text '\[1\] zdense.s modules are not installed .* Next: install the zdense-dkms package'
	has out '^zstd +yes +yes$'
	has out '^lzo +yes +yes$'
	has out '^lz4 +no \[2\] +no \[2\]$'
	has out '^zram0: not set up$'
	with_modules
	status
	has out '^zdense +yes +yes$'
}

test_each_step_of_a_module_build_is_named()
{
	stock 6.1.0-9-amd64
	mkdir -p root/var/lib/dkms/zdense
	status
	has out 'Next: sudo apt install linux-headers-6.1.0-9-amd64$'
	put "$modules/build/Makefile"
	status
	has out 'Next: sudo zdense-modules build$'
	put var/lib/dkms/zdense/1.0.0/build/make.log
	status
	has text 'the last build failed; see /var/lib/dkms/zdense/1.0.0/build/make.log'
}

test_each_step_to_the_zram_driver_is_named()
{
	stock 6.12.9-amd64
	with_modules
	mkdir -p root/var/lib/dkms/zdense-zram
	status
	has out '^zdense +no \[1\] +yes$'
	has out '^lzo-rle +yes '
	has out '^842 +no '
	has text '"Invalid argument".* Next: sudo apt install linux-source-6.12 && '
	put usr/src/linux-source-6.12.tar.xz
	put "$modules/build/Makefile"
	status
	has text '"Invalid argument"[^[]* Next: sudo zdense-modules build'
	with_driver
	status
	has out '^zdense +yes +yes$'
	device zram0 '[lzo-rle] lzo'
	status
	has text 'the stock one is still loaded. Next: sudo reboot'
	has out '^zstd +no '
	device zram0 '[lzo-rle] lzo zdense'
	status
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
	status
	has text "the last build found that $mismatch\. Next: install a kernel and a source of the same"
	rm root/$record
	status
	has text 'installed for this kernel\. Next: sudo zdense-modules build'
}

test_the_configuration_outranks_the_version()
{
	stock 5.14.0-500.el9
	with_modules
	status
	has out '^zdense +no \[1\] +yes$'
	rm root/boot/config-*
	status
	has out '^zdense +yes +yes$'
}

test_missing_and_built_in_drivers_are_named()
{
	stock 6.12.9-amd64
	with_modules
	put "$modules/modules.dep"
	rm -r root/sys/module/zswap
	status
	has text 'no zram driver.*built without zswap'
	device zram0 '[lzo-rle] lzo'
	status
	has text 'zram is built into this kernel'
}

test_secure_boot_is_a_doubt_until_a_module_has_loaded()
{
	stock 6.12.9-amd64
	with_modules
	with_driver
	put sys/kernel/security/lockdown 'none [integrity] confidentiality'
	status
	has out '^zdense +maybe \[1\] +maybe \[1\]$'
	has out 'mokutil --import /var/lib/dkms/mok.pub'
	put sys/module/zdense/refcnt 0
	status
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
	status
	has text 'zram2: zdense, then zdense-max, 1 GiB, swap holds 400 MiB in 100 MiB of RAM: saves 300 MiB \(ratio 4.00\) zram10: lz4, 1 GiB, not swap'
	has text 'zswap: lzo, on holds 5 MiB in 2 MiB of RAM: saves 3 MiB \(ratio 2.50\)'
	has out 'zswap takes pages before they reach zram'
}

test_a_fall_back_of_zswap_is_pointed_out()
{
	stock 6.1.0-9-amd64
	put proc/cmdline 'zswap.compressor=lz4 quiet zswap.compressor="zdense" -- zswap.compressor=842'
	status
	has text 'command line asks for zdense, not lzo. See \[1\].*\[1\] zdense.s modules'
	with_modules
	status
	has out 'Next: echo zdense \| sudo tee /sys/module/zswap/parameters/compressor$'
	put sys/module/zswap/parameters/compressor zdense
	status
	lacks out WARNING
}

test_a_fall_back_of_zram_generator_is_pointed_out()
{
	stock 6.1.0-9-amd64
	with_modules
	device zram0 '[lzo-rle] lzo'
	put $generator '[zram0]' '#compression-algorithm = lz4' '[zram1]' 'compression-algorithm = lz4'
	status
	has text 'ratio 4.00. zram1: not set up WARNING: [^ ]* asks for lz4'
	put $generator $'\xef\xbb\xbf[zram0]\r' $'\tcompression-algorithm=zstd(level=3) lz4\r'
	status
	has text "/$generator asks for zstd, not lzo-rle. Next: sudo systemctl restart systemd-zram-setup@zram0"
	put $generator.d/a.conf '[zram0]' 'compression-algorithm = lz4'
	put usr/lib/systemd/zram-generator.conf.d/b.conf '[zram0]' 'compression-algorithm = zdense'
	status
	has out 'b.conf asks for zdense,'
	ln -s /dev/null root/$generator.d/b.conf
	status
	has out 'a.conf asks for lz4,'
}

test_a_fall_back_of_zram_tools_is_pointed_out()
{
	stock 6.1.0-9-amd64
	put etc/default/zramswap 'ALGO=lz4' 'ALGO="zdense" # dense' '#ALGO=842'
	status
	lacks out WARNING
	put etc/systemd/system/multi-user.target.wants/zramswap.service
	status
	has text 'zram0: not set up WARNING: /etc/default/zramswap asks for zdense. See'
	put etc/default/zramswap 'ALGO=“zstd”'
	status
	has text 'asks for “zstd”. See \[1\].*\[1\] This kernel was built with no algorithm of that name'
}

# says PATTERN: and does not advise a restart, which would not help.
says()
{
	status
	has text "$1"
	lacks text 'systemctl restart'
}

# says_only [PATTERN]: there is that one warning, or none.
says_only()
{
	status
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

test_each_way_of_switching_the_generator_off_is_named()
{
	working
	put $generator '[zram0]' 'compression-algorithm = zdense'
	put run/systemd/zram-generator.conf
	says "/run/systemd/zram-generator.conf hides /$generator"
	rm -r root/run
	put usr/lib/systemd/system-generators/systemd-fstab-generator
	says 'not installed. Next: sudo apt install systemd-zram-generator'
	put usr/lib/systemd/system-generators/zram-generator
	put $generator.d/size.conf '[zram0]' 'zram-size = (ram < 9000) * ram'
	says 'size comes to 0.* in [^ ]*size.conf'
	put $generator.d/size.conf '[zram0]' 'host-memory-limit = 7000'
	says 'limit is 7000 MiB, and the machine has 15625'
	rm root/$generator.d/size.conf
	mkdir root/etc/systemd/system{,-generators}
	ln -s /dev/null root/etc/systemd/system/dev-zram0.swap
	says 'systemctl unmask dev-zram0.swap'
	ln -s /dev/null root/etc/systemd/system-generators/zram-generator
	says 'masks zram-generator'
	put proc/cmdline 'systemd.zram systemd.zram=off'
	says 'command line switches zram-generator off'
}

test_a_second_algorithm_is_checked()
{
	working
	put $generator '[zram0]' 'compression-algorithm = zstd(level=1) zdense-max (type=idle)'
	says 'asks for zdense-max as a further .*takes no second algorithm'
	put sys/block/zram0/recomp_algorithm
	status
	has text 'which zram0 lacks. Next: sudo systemctl restart'
	put sys/block/zram0/recomp_algorithm '#1: zstd [zdense-max]'
	status
	lacks out WARNING
	put var/lib/dpkg/status 'Package: systemd-zram-generator' 'Version: 1.1.2-2'
	says 'Before version 1.2'
}

test_text_that_the_generator_rejects_or_ignores_is_named()
{
	local text cause

	working
	while IFS='|' read -r text cause; do
		put $generator "$(printf %b "$text")"
		says "$cause"
	done <<-'END'
		[zram0]\ncompression-algorithm = zdense, zstd|gets a comma
		[zram0]\ncompression-algorithm = zstd # best|a comment on the same line
		[zram0]\ncompression-algorithm = ZSTD|a capital letter
		[zram0]\ncompression_algorithm = zdense|line 2: .* key 'compression_algorithm'
		[zram0]\n\n # note|line 3: .* rejects a comment
		[zram0]\nzram-size = 4GB|rejects 'zram-size = 4GB'
		[zram0]\n# caf\xe9|not in UTF-8
		# note\r[zram0]\r|CR line ends
		[zram]\ncompression-algorithm = zdense|ignores the section .zram.
		compression-algorithm = zdense|in no section
	END
	printf '\xff\xfe[\0z\0' >root/$generator
	says UTF-16
}

test_zram_tools_is_read_as_a_shell_reads_it()
{
	local text cause

	working
	enable_unit zramswap
	while IFS='~' read -r text cause; do
		put etc/default/zramswap "$(printf %b "$text")"
		status
		has text "$cause"
	done <<-'END'
		export ALGO='zd'"ense"~asks for zdense, not zstd. Next: sudo systemctl restart zramswap
		SIZE=1; A=zdense\nALGO=${A}-max PERCENT=5~asks for zdense-max,
		: ${ALGO:=lz4}~asks for lz4,
		ALGO=zdense\ntrue || ALGO=lz4~asks for zdense,
		ALGO=$(cat /etc/choice)~4.00. zswap
		ALGO=lz4\nif true; then\nALGO=zstd\nfi~4.00. zswap
		#\nALGO = zdense~line 2: a blank before
		ALGO=zdense zdense-max~makes the rest a command
		ALGO="zdense zdense-max"~gets a blank
		ALGO=zdense\r~has CRLF line ends
		\xef\xbb\xbfALGO=zdense~byte-order mark
		ALGORITHM=zdense~the key is ALGO, not ALGORITHM
		ALGO="zdense~not closed
	END
	cp "$top_dir/userspace/packaging/examples/zramswap" root/etc/default
	device zram0 '[zdense]'
	status
	lacks out WARNING
}

test_udev_and_other_managers_are_read()
{
	local rules=etc/udev/rules.d/99-zram.rules

	working
	put $rules "ACTION==\"add\", KERNEL==\"zram[0-3]\", \\" \
		'ATTR{comp_algorithm}="zdense", ATTR{disksize}="4G"' \
		'KERNEL=="zram1", ATTR{comp_algorithm}="lz4"'
	says '99-zram.rules asks for zdense, not zstd. Next: sudo reboot'
	put $rules 'KERNEL=="zram0", ATTR{disksize}="4G", ATTR{comp_algorithm}="zdense"'
	says 'sets the size first'
	put $rules 'KERNEL=="zram0", ATTR{comp_algorithm}=zdense'
	says 'udev ignores a rule'
	rm root/$rules
	put etc/runlevels/boot/zram-init
	put etc/conf.d/zram-init algo0=zdense
	says 'asks for zdense, not zstd. Next: sudo rc-service zram-init restart'
	enable_unit zram-swap
	put etc/default/zram-swap '_zram_algorithm="lz4"'
	status
	has text 'zram1: not set up WARNING: /etc/default/zram-swap asks for lz4'
}

test_two_managers_of_one_device_are_named()
{
	working
	put usr/lib/systemd/zram-generator.conf '[zram0]'
	enable_unit zramswap
	put etc/default/zramswap ALGO=zdense
	says 'zram-generator and zram-tools both set up zram0.* Next: sudo systemctl mask systemd-zram-setup@zram0'
	put $generator '[zram0]' 'compression-algorithm = zdense'
	says 'Keep zram-generator. Next: sudo systemctl disable zramswap'
	put $generator '[zram1]'
	status
	lacks text 'both set up'
}

test_a_stock_driver_in_the_initramfs_is_named()
{
	working
	rm -r root/sys/module/zdense
	device zram0 '[zstd]'
	put etc/dracut.conf.d/a.conf '# add_drivers+=" zram "'
	says 'still loaded. Next: sudo reboot'
	put proc/stat 'btime 99999999999'
	says 'most likely from the initramfs. Next: sudo dracut -f && sudo reboot'
	put etc/initramfs-tools/modules zram
	says 'modules puts zram into the initramfs.* Next: sudo update-initramfs -u'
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
	stock 6.14.0-9-default
	mkdir -p root/var/lib/dkms/zdense{,-zram}
	put etc/os-release ID=rocky 'ID_LIKE="rhel centos fedora"'
	says 'sudo dnf install kernel-devel-6.14.0-9-default'
	put etc/os-release ID=opensuse-leap 'ID_LIKE="suse opensuse"'
	says 'sudo zypper install kernel-default-devel'
	put etc/os-release ID=gentoo
	says 'Next: install the headers'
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
	put proc/cmdline 'zswap.compressor=zdense;reboot'
	put sys/module/zswap/parameters/compressor $'\e[2J'
	status
	lacks out $'reboot|\e'
	mv root 'r[o]*t'
	add ../'r[o]*t'/sys/block/zram7/disksize 0
	has <(zdense status --root 'r[o]*t') '^zram7: not set up'
}

# The settings are those of the files that these projects ship.
test_managers_that_also_make_other_devices_are_read()
{
	working
	enable_unit zram-config
	put etc/ztab $'# swap\talg\t\tmem_limit' $'swap\tlzo-rle\t\t250M\t\t750M\t\t75' $'log\tlz4\t\t50M'
	says_only '/etc/ztab asks for lzo-rle, not zstd'
	put etc/ztab $'#swap\tlzo-rle\t\t250M' $'log\tlz4\t\t50M'
	says_only
	rm -r root/etc/systemd
	put etc/runlevels/boot/zram-init
	put etc/conf.d/zram-init num_devices=2 type0=/tmp algo0=zstd type1=swap \
		'flag1= # the default' 'algo1=lz4 # or lzo' type3=swap algo3=842
	says_only 'zram1: not set up WARNING: /etc/conf.d/zram-init asks for lz4'
	add etc/conf.d/zram-init num_devices=1
	says_only
	rm -r root/etc/runlevels
	enable_unit armbian-zram-config
	put etc/default/armbian-zram-config ENABLED=true '# SWAP_ALGORITHM=lzo' SWAP_ALGORITHM=lz4
	says_only 'armbian-zram-config asks for lz4, not zstd'
	add etc/default/armbian-zram-config SWAP=false
	says_only
	enable_unit zramd
	put etc/default/zramd '# ALGORITHM=zstd' ALGORITHM=lz4
	says_only 'zramd asks for lz4, not zstd'
}

test_enable_is_advised_where_it_would_work()
{
	stock 6.12.9-amd64
	status
	has out '^zdense: not in use$'
	lacks out 'zdense enable'
	with_modules
	status
	has text 'zdense: not in use Next: sudo zdense enable '
	device zram0 '[lz4]'
	add proc/swaps '/dev/zram0 partition 1048572 0 100'
	put $zswap/enabled Y
	put $zswap/compressor zdense
	status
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
	put $generator '[zram0]' $'compression-algorithm = "z\\"d"'
	put sys/block/zram0/recomp_algorithm '#1: [zdense-max]'
	put sys/module/zdense/parameters/verify N
	zdense status --json --root root | tr -d ' \n' >json
	has json '^\{"kernel":"6.12.9-amd64","zram":\[\{"device":"zram0","algorithm":"zstd"'
	has json '"recompression":\["zdense-max"\],"size_bytes":1073741824,"swap":true'
	has json '"stored_bytes":419430400,"ram_bytes":104857600'
	has json '"warnings":\[\{"text":"[^"]*asksforz\\u0022d,notzstd.","cause":"[^"]*quotation'
	has json '"zswap":\{"present":true,"enabled":false,"algorithm":"lzo"'
	has json '"in_use":false,.*"verify":false,"verify_failures":0,"next":"sudozdenseenable"'
	has json '\{"name":"842","zram":\{"available":"no","cause":"This'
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
	status
	lacks out 'zswap: zdense|zram7'
	ln -sfn /block root/sys/block
	status
	has out '^zram0: zstd'
	ln -sfn block root/sys/block
	status
	lacks out 'zram0: zstd'
}

test_a_wrong_root_is_refused()
{
	refuses 1 'no kernel release there' zdense status --root .
	refuses 2 "unexpected argument 'zram0'" zdense status zram0
}

run_tests "$@"
