#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: build-zram KDIR ZDENSE_DKMS_DIR KERNEL/ARCH [MAKE_ARGUMENT]...
# For DKMS: find the kernel's source, and build its zram driver in ./zram.
# DKMS adds arguments for a kernel that was built with Clang.
set -eu

kdir=$1
zdense=$2/source
symbols=$2/$3/module/Module.symvers
shift 3
driver=drivers/block/zram
version_of=$(dirname "$0")/kernel-version.sh
wanted=$("$version_of" "$kdir/include/generated/uapi/linux/version.h")
series=${wanted%.*}

# unpack ARCHIVE PATH [TAR_OPTION]
unpack()
{
	name=${1##*/}
	tar -xf "$1" --no-same-owner --strip-components=1 -C kernel ${3+"$3"} "${name%.tar.*}/$2"
}

# Debian's package is linux-source-X.Y, and Ubuntu's linux-source-X.Y.0.
find_source()
{
	stem=/usr/src/linux-source-$series
	for tree in "$kdir" "$kdir/source" "$stem" "$stem.0" "$stem.0/${stem##*/}.0"; do
		[ -f "$tree/$driver/zcomp.c" ] && [ "$("$version_of" "$tree/Makefile")" = "$wanted" ] &&
			return
	done
	package=linux-source-$series
	! grep -qsE '^ID(_LIKE)?=.*ubuntu' /etc/os-release || package=$package.0
	problem=": install $package"
	tree=kernel
	mkdir -p kernel
	for archive in "$stem".tar.* "$stem".0.tar.* "$stem".0/*.tar.*; do
		[ -f "$archive" ] || continue
		# Stopping early suits a file only: tar 1.35 would cut a directory short.
		if ! unpack "$archive" Makefile --occurrence; then
			problem=", but $archive cannot be unpacked"
			continue
		fi
		found=$("$version_of" kernel/Makefile)
		if [ "$found" = "$wanted" ]; then
			unpack "$archive" $driver
			return
		fi
		problem=", but ${name%.tar.*} is $found"
	done
	echo "The zram driver needs the source of Linux $wanted$problem" >&2
	exit 1
}

find_source
"$zdense/module/zram/prepare.sh" "$kdir" "$tree" zram "$zdense"
make -j"$(nproc)" -C "$kdir" M="$PWD/zram" KBUILD_EXTRA_SYMBOLS="$symbols" "$@" modules
