# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# For the scripts that limit a guest's RAM. They source guest-swap.sh first, which
# stops outside a guest.

mount -n -t ramfs none /tmp
# Or the processor's own list may hold an eighth of the RAM, which is not counted as free.
echo 4096 >/proc/sys/vm/percpu_pagelist_high_fraction

# leave_available KIB: fill the rest of the RAM with a file that cannot be swapped.
leave_available()
{
	rm -f /tmp/ballast
	sync
	echo 3 >/proc/sys/vm/drop_caches
	available=$(sed -n 's/^MemAvailable: *\([0-9]*\).*/\1/p' /proc/meminfo)
	dd if=/dev/zero of=/tmp/ballast bs=64K count=$(((available - $1) / 64)) status=none
}
