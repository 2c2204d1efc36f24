#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: build-zram KDIR ZDENSE_DKMS_DIR KERNEL/ARCH
# For DKMS: find the kernel's source, and build its zram driver in ./zram.
set -eu

kdir=$1
zdense=$2/source
symbols=$2/$3/module/Module.symvers
driver=drivers/block/zram
version_of=$zdense/module/zram/kernel-version.sh
wanted=$("$version_of" "$kdir/include/generated/uapi/linux/version.h")
series=${wanted%.*}

# unpack PATH [TAR_OPTION]
unpack()
{
	tar -xf "/usr/src/linux-source-$series.tar.xz" --no-same-owner \
		--strip-components=1 -C kernel ${2+"$2"} "linux-source-$series/$1"
}

find_source()
{
	for tree in "$kdir" "$kdir/source" "/usr/src/linux-source-$series"; do
		[ -f "$tree/$driver/zcomp.c" ] && [ "$("$version_of" "$tree/Makefile")" = "$wanted" ] &&
			return
	done
	if [ ! -f "/usr/src/linux-source-$series.tar.xz" ]; then
		echo "The zram driver needs the source of Linux $wanted: install linux-source-$series" >&2
		exit 1
	fi
	tree=kernel
	mkdir kernel
	# Stopping early suits a file only: tar 1.35 would cut a directory short.
	unpack Makefile --occurrence
	found=$("$version_of" kernel/Makefile)
	if [ "$found" != "$wanted" ]; then
		echo "The zram driver needs the source of Linux $wanted, but linux-source-$series is $found" >&2
		exit 1
	fi
	unpack $driver
}

find_source
"$zdense/module/zram/prepare.sh" "$kdir" "$tree" zram "$zdense"
make -j"$(nproc)" -C "$kdir" M="$PWD/zram" KBUILD_EXTRA_SYMBOLS="$symbols" modules
