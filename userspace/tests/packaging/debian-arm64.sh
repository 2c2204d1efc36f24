#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: debian-arm64.sh [TEST]...
#
# The README's commands for a clone, in arm64 guests with Debian 12 and 13, their
# kernels and systemd. As with debian.sh, name no test after changing zdense.
# shellcheck source=userspace/tests/packaging/install.sh
. "$(dirname "$0")/install.sh"
# shellcheck source=userspace/tests/packaging/arm64-root.sh
. "$here/arm64-root.sh"

become_root "$@"
work=$cache/install-test-arm64
arch=arm64
root_maker=guest_root

# guest_root SUITE PACKAGE...: as base_root.
guest_root()
{
	local base

	base=$(arm64_root "$@" "$system_packages" apt busybox-static linux-image-arm64)
	copy_root "$base" "$work/base"
	configure_root "$work/base"
	echo "$work/base"
}

# rehearse ROOT SUITE: run the install commands under qemu-user, in a copy, to fill the
# compiler's cache. No program can gain privileges there, so root runs them all.
rehearse()
{
	local copy=$work/rehearsal

	# The compiler's driver is a script here, and a program in the guest.
	echo 'compiler_check = none' >>"$1/etc/ccache.conf"
	copy_root "$1" "$copy"
	speed_up_builds "$copy" "$2"
	chown -R 0:0 "$copy/srv"
	quietly in_root "$copy" sh -ec 'sudo() { "$@"; }; cd /home/user; . /opt/test/install'
	cp -a "$copy/var/cache/ccache" "$1/var/cache"
	rm -r "$copy"
}

# add_initramfs ROOT: one that only mounts the disk.
add_initramfs()
{
	local release

	release=$(kernel_release "$1" tail)
	mkdir -p initramfs/{dev,root}
	cp "$1/bin/busybox" initramfs
	{
		echo '#!/busybox sh'
		unpack_modules "$1" "$release" initramfs "${boot_modules[@]}" | sed 's|^|/busybox insmod /|'
		echo '/busybox mount -t devtmpfs dev /dev'
		echo '/busybox mount -t ext4 /dev/vda /root'
		echo 'exec /busybox switch_root /root /sbin/init'
	} >initramfs/init
	chmod +x initramfs/init
	(cd initramfs && find . | cpio -o -H newc --quiet) >"$1/boot/initrd.img-$release"
}

# bootable_root ROOT SUITE
bootable_root()
{
	root_with_a_repository "$@"
	rehearse "$@"
	restore_programs "$1"
	add_initramfs "$1"
}

make_bookworm()
{
	bootable_root "$1" bookworm
}

make_trixie()
{
	bootable_root "$1" trixie
}

test_a_clone_installs_on_debian_12_for_arm64()
{
	installs_by_the_readme bookworm
}

test_a_clone_installs_on_debian_13_for_arm64()
{
	installs_by_the_readme trixie
}

"$guest_dir/install-packages.sh" cpio debian-archive-keyring e2fsprogs git kmod qemu-system-arm qemu-user xz-utils
run_install_tests "$@"
