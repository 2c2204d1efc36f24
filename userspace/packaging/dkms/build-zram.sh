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

tree=$("$(dirname "$0")/find-source" "$kdir") || exit 1
if [ -f "$tree" ]; then
	name=${tree##*/}
	name=${name%.tar.*}
	mkdir -p kernel
	tar -xf "$tree" --no-same-owner --strip-components=1 -C kernel "$name/Makefile" "$name/drivers/block/zram"
	tree=kernel
fi
"$zdense/module/zram/prepare.sh" "$kdir" "$tree" zram "$zdense"
make -j"$(nproc)" -C "$kdir" M="$PWD/zram" KBUILD_EXTRA_SYMBOLS="$symbols" "$@" modules
