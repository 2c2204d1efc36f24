#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: arm64.sh [TEST]...
#
# "make deb" in an arm64 Debian root, then installing what it made there, with the
# DKMS build for Linux 6.12, and last those modules in an arm64 guest. These tests
# build on one another. Apart from them, "make deb" as a cross build.
# shellcheck source=userspace/tests/packaging/scratch-root.sh
. "$(dirname "$0")/scratch-root.sh"
# shellcheck source=userspace/tests/packaging/arm64-root.sh
. "$(dirname "$0")/arm64-root.sh"

become_root "$@"
"$guest_dir/install-packages.sh" debian-archive-keyring qemu-user xz-utils
kernel=$("$guest_dir/fetch-kernel.sh" 6.12-arm64)
libraries=(libbz2-dev liblz4-dev liblzo2-dev libzstd-dev zlib1g-dev)

copy_source()
{
	mkdir "$root/srv/zdense"
	tar -c -C "$top_dir" COPYING Documentation Kbuild Makefile README.md debian include kunit module userspace |
		tar -x -C "$root/srv/zdense"
}

# is_for_arm64 DEB: all its code is, and it has the NEON code and the peers.
is_for_arm64()
{
	same "$(dpkg-deb -f "$1" Architecture)" arm64
	has <(dpkg-deb -f "$1" Depends) libzstd1
	dpkg-deb -x "$1" files
	same "$(readelf -h files/usr/{bin/zdense,lib/aarch64-linux-gnu/libzdense.{a,so.2}} |
		sed -n 's/^ *Machine: *//p' | sort -u)" AArch64
	has <(ar t files/usr/lib/aarch64-linux-gnu/libzdense.a) _neon.o
}

use_the_arm64_root()
{
	root=$scratch/root
	release=$(<"$kernel/release")
}

test_make_deb_works_on_arm64()
{
	local base

	use_the_arm64_root
	base=$(arm64_root bookworm build-essential debhelper "${libraries[@]}" dkms openssl "linux-headers-$release")
	copy_root "$base"
	speed_up_builds "$root" bookworm
	same "$(inside dpkg --print-architecture) $(inside uname -m)" 'arm64 aarch64'
	mkdir -p "$root/srv"
	copy_source
	quietly inside make -C /srv/zdense deb
	is_for_arm64 "$root/srv/zdense/build/zdense_$version"*_arm64.deb
}

test_dkms_builds_on_arm64()
{
	local series

	use_the_arm64_root
	series=${release%.*}
	quietly inside sh -c 'dpkg -i /srv/zdense/build/zdense*.deb'
	left_out_quietly "linux-source-$series is not installed"
	emulator=/native/qemu tool_works

	# Unpacking all of the source would take the emulator minutes.
	tar -cJf "$root/usr/src/linux-source-$series.tar.xz" -C "$kernel/source/" \
		--transform "s|^|linux-source-$series/|" Makefile drivers/block/zram
	quietly inside zdense-modules build
	built_are zdense zdense-zram
	has <(inside dkms status) ', aarch64: installed'
}

test_those_modules_work_in_an_arm64_guest()
{
	local module

	use_the_arm64_root
	mkdir modules
	for module in "$root/lib/modules/$release"/updates/dkms/*; do
		xz -dcf "$module" >"modules/$(basename "$module" .xz)"
	done
	has <(nm modules/zdense.ko) _neon
	# shellcheck disable=SC2016 # for the guest's shell
	"$guest_dir/run.sh" -k 6.12-arm64 -c 1 -b modules sh -ec '
		modprobe zram
		echo zdense >/sys/block/zram0/comp_algorithm
		echo 8M >/sys/block/zram0/disksize
		head -c 1048576 /bin/busybox >data
		dd if=data of=/dev/zram0 bs=4096 oflag=direct 2>/dev/null
		dd if=/dev/zram0 bs=4096 count=256 iflag=direct 2>/dev/null | cmp - data
		read -r stored coded _ </sys/block/zram0/mm_stat
		[ "$stored" = 1048576 ] && [ "$coded" -lt "$stored" ]'
}

test_make_deb_cross_builds()
{
	debian_root
	copy_source
	refuses 2 'first run: ' inside make -C /srv/zdense deb DEB_HOST_ARCH=arm64
	quietly inside sh -c "$(sed -n 's/.*first run: //p' "$scratch/message")"
	quietly inside make -C /srv/zdense deb DEB_HOST_ARCH=arm64
	is_for_arm64 "$root/srv/zdense/build/zdense_$version"*_arm64.deb
}

run_tests "$@"
