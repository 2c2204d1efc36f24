#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# zdense status, on mock systems in each state that an installation goes through.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

generator=etc/systemd/zram-generator.conf

# put PATH LINE...: write a file of the mock system. add appends to one.
put()
{
	rm -f "root/$1"
	add "$@"
}

add()
{
	mkdir -p "root/$(dirname "$1")"
	printf '%s\n' "${@:2}" >>"root/$1"
}

status()
{
	zdense status --root root >out
	# Notes are wrapped, so match them as one line.
	tr -s '\n ' ' ' <out >text
}

# stock RELEASE: a Debian kernel, with nothing of ours and zram not loaded.
stock()
{
	modules=lib/modules/$1
	put proc/sys/kernel/osrelease "$1"
	put proc/crypto 'name         : lzo' 'type         : scomp'
	put proc/swaps 'Filename	Type	Size	Used	Priority'
	put "$modules/modules.alias" 'alias crypto-zstd zstd' 'alias crypto-lz4hc lz4hc'
	put "$modules/modules.dep" 'kernel/drivers/block/zram/zram.ko.xz:'
	put sys/module/zswap/parameters/enabled N
	put sys/module/zswap/parameters/compressor lzo
	put "boot/config-$1" CONFIG_ZRAM=m
	[[ $1 == 6.1.* ]] ||
		add "boot/config-$1" CONFIG_ZRAM_BACKEND_{ZSTD,LZO}=y '# CONFIG_ZRAM_BACKEND_842 is not set'
}

with_modules()
{
	add "$modules/modules.alias" 'alias crypto-zdense zdense'
}

with_driver()
{
	put "$modules/modules.dep" 'updates/dkms/zram.ko.xz: updates/dkms/zdense.ko.xz'
}

# device NAME LIST: a zram device that holds 400 MiB in 100.
device()
{
	put sys/module/zram/refcnt 1
	put "sys/block/$1/comp_algorithm" "$2"
	put "sys/block/$1/disksize" $((1 << 30))
	put "sys/block/$1/mm_stat" "$((400 << 20)) $((90 << 20)) $((100 << 20)) 0 0 0 0 0 0"
}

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
	lacks out WARNING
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

test_a_wrong_root_is_refused()
{
	refuses 1 'no kernel release there' zdense status --root .
	refuses 2 "unexpected argument 'zram0'" zdense status zram0
}

run_tests "$@"
