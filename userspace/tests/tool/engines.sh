#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# For a guest: what the tool does with the device, with zram and with a full disk.
# shellcheck source=userspace/tests/tap.sh
. "$(dirname "$0")/../tap.sh"

zram=/sys/block/zram0

# Text, a program and noise, in two blocks and a bit.
sample()
{
	{ seq 8000; head -c 90000 "$(command -v zdense)"; head -c 9000 /dev/urandom; } >a
}

test_without_the_device_the_library_is_used()
{
	echo x >a
	zdense compress -v a 2>out
	has out 'library engine'
	refuses 1 "run 'sudo modprobe zdense_ioctl'" zdense test --engine kernel a.zd
}

test_files_cross_between_the_engines()
{
	local algorithm size

	modprobe zdense_ioctl
	sample
	for algorithm in $(zdense list -q --engine library); do
		for size in 4K 64K; do
			zdense compress -a "$algorithm" -b $size --engine library -c a >library.zd
			zdense compress -a "$algorithm" -b $size --engine kernel -c a >kernel.zd
			zdense decompress --engine kernel -c library.zd | cmp - a
			zdense decompress --engine library -c kernel.zd | cmp - a
			cmp library.zd kernel.zd
		done
	done
}

test_each_thread_has_the_device_open_for_itself()
{
	seq 150000 >a
	zdense compress -T1 --engine library a
	zdense compress -T3 --engine kernel -c a | cmp - a.zd
	zdense decompress -T3 --engine kernel -c a.zd | cmp - a
}

test_with_the_device_the_kernel_is_used()
{
	: >a
	zdense compress -v a 2>out
	has out 'zdense, kernel engine'
	has <(zdense list) '^zdense +library kernel$'
	refuses 1 "kernel has no algorithm 'zpaq'" zdense compress --engine kernel -a zpaq a
}

test_a_module_of_another_version_is_passed_over()
{
	: >a
	echo 1.0.0 >version
	mount --bind version /sys/module/zdense/version
	zdense compress -v a 2>out
	zdense test -v a.zd 2>>out
	zdense test -v --engine kernel a.zd 2>>out
	umount /sys/module/zdense/version
	same "$(grep -o '[a-z]* engine' out | xargs)" 'library engine library engine kernel engine'
}

# The holder has 20 MiB of its own, and maps the file twice.
test_estimate_counts_a_file_on_any_tmpfs()
{
	mkdir -p /ram
	mount -t tmpfs none /ram
	head -c $((4 << 20)) /dev/urandom >/ram/mapped
	coproc exec env -i "$(command -v hold-memory)" /ram/mapped shared
	read -r <&"${COPROC[0]}"
	rm /ram/mapped
	zdense estimate -a lz4 -n 1024 "$COPROC_PID" >out
	same "$(awk '/process/ { printf "%.0f %s", $1, $2 }' out)" '28 MiB'
}

test_the_kernels_own_algorithms_work()
{
	local algorithm

	sample
	for algorithm in zstd lz4 deflate; do
		zdense compress -a $algorithm -f a 2>out
		has out 'only the kernel engine can read'
		zdense decompress -c a.zd | cmp - a
	done
	has <(zdense list) '^zstd +kernel$'
	refuses 1 'cannot be read without deflate' zdense test --engine library a.zd
}

test_other_users_get_the_library()
{
	local as_user=(su nobody -c)

	mkdir -p /etc
	echo 'nobody:x:65534:65534::/:/bin/sh' >/etc/passwd
	echo x | "${as_user[@]}" '/usr/local/bin/zdense compress -v' 2>out >a.zd
	has out 'library engine'
	refuses 1 'only root may use' "${as_user[@]}" '/usr/local/bin/zdense test --engine kernel' <a.zd
	refuses 1 'not permitted to read its memory; try as root' \
		"${as_user[@]}" "/usr/local/bin/zdense estimate $$"
}

test_a_full_disk_leaves_the_input_and_nothing_else()
{
	mount -t tmpfs -o size=256k none /mnt
	cd /mnt
	head -c 200000 /dev/urandom >a
	refuses 1 'a.zd: No space left on device' zdense compress -a csn2 --rm a
	files a
}

accepts()
{
	if echo -n "$2" 2>/dev/null >"$1"; then echo yes; else echo no; fi
}

test_status_foretells_what_the_kernel_takes()
{
	local name for_zram for_zswap

	rmmod zdense_ioctl zdense_extra zdense
	modprobe zram
	# While it is off, zswap may take any name.
	echo Y >/sys/module/zswap/parameters/enabled
	zdense status -v | sed -n '/^ALGORITHM/,/^$/{/^[a-z0-9]/{s/\[[0-9]*\]//g;p;};}' >table
	has table '^zdense +yes +yes'
	while read -r name for_zram for_zswap; do
		same "$name $for_zram $for_zswap" \
			"$name $(accepts $zram/comp_algorithm "$name") $(accepts /sys/module/zswap/parameters/compressor "$name")"
	done <table
	echo N >/sys/module/zswap/parameters/enabled
}

test_the_estimate_agrees_with_zram()
{
	local ratio stored coded used same_pages

	echo zdense >$zram/comp_algorithm
	echo 4M >$zram/disksize
	dd if="$(command -v bash)" of=/dev/zram0 bs=1M conv=fsync 2>/dev/null
	read -r stored coded used _ _ same_pages _ <$zram/mm_stat
	stored=$((stored - 4096 * same_pages))
	zdense estimate -a zdense /dev/zram0 >out
	ratio=$(awk '$1 == "zdense" { print $4 * 100 }' out)
	echo "estimated ratio $ratio%; zram has $stored bytes, coded in $coded, in $used of RAM"
	# Slots are a little larger than what they hold; zram also has empty ones.
	((ratio * coded < stored * 100 && ratio * coded > stored * 94))
	((ratio * used > stored * 100))
	has <(zdense status) '^zram0: zdense, 4 MiB, not swap$'

	mkswap /dev/zram0
	swapon /dev/zram0
	has <(zdense status) '^zram0: zdense, 4 MiB, swap$'
	refuses 1 'zram0: Device or resource busy' zdense compress -f out -o /dev/zram0
}

run_tests "$@"
