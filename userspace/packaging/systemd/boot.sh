#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Run once at boot, to carry out what the administrator has asked for where a
# module would otherwise get in the way.
set -u

kernel=$(uname -r)

# asked_of_zswap PARAMETER: its value on the kernel's command line.
asked_of_zswap()
{
	sed 's/ -- .*//' /proc/cmdline | tr -d '"' | tr ' ' '\n' | sed -n "s/^zswap\.$1=//p" | tail -n 1
}

# zswap reads its parameters before modules can be loaded, and falls back to lzo
# and zbud. In zbud, a page never takes less than half a page.
set_up_zswap()
{
	# Other algorithms are none of our business.
	case $(modprobe -qR "crypto-$(asked_of_zswap compressor)") in
	zdense | zdense_extra) ;;
	*) return 0 ;;
	esac
	for name in zpool compressor; do
		parameter=/sys/module/zswap/parameters/$name
		wanted=$(asked_of_zswap $name)
		if [ -z "$wanted" ] || [ ! -e $parameter ] || [ "$(cat $parameter)" = "$wanted" ]; then
			continue
		fi
		printf %s "$wanted" 2>/dev/null >$parameter ||
			echo "<4>zswap stays with $(cat $parameter), not $wanted; see 'zdense status'"
	done
}

zram_is_wanted()
{
	grep -Rqsx zram /etc/modules-load.d /run/modules-load.d /usr/lib/modules-load.d ||
		[ -L /etc/systemd/system/multi-user.target.wants/zramswap.service ]
}

# Our driver hides the stock one, even from a kernel that refuses to load it, as
# under Secure Boot before the key is enrolled. Some DKMS versions move the
# stock driver, and others leave it.
fall_back_to_stock_zram()
{
	[ ! -d /sys/module/zram ] && zram_is_wanted || return 0
	modinfo -F depends zram 2>/dev/null | grep -q zdense || return 0
	! modprobe zram || return 0

	for stock in "/lib/modules/$kernel/kernel/drivers/block/zram"/zram.ko* \
		"/var/lib/dkms/zdense-zram/original_module/$kernel"/*/zram.ko*; do
		[ -f "$stock" ] || continue
		echo "<4>zdense's zram driver does not load, so the stock one is used; see 'zdense status'"
		modinfo -F depends "$stock" | tr , ' ' | xargs -r modprobe -a
		modprobe -c | sed -n 's/^options zram //p' | xargs insmod "$stock"
		return
	done
	echo "<3>zdense's zram driver does not load, and the stock one is missing"
	return 1
}

set_up_zswap
fall_back_to_stock_zram
