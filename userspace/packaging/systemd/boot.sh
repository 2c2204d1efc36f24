#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: boot [load-stock-zram [PARAMETER]...]
# Run once at boot, to carry out what the administrator has asked for where a
# module would otherwise get in the way.
set -u

kernel=$(uname -r)
rules=/run/modprobe.d/zdense-stock-zram.conf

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

# Some DKMS versions move the stock driver, and others leave it.
find_stock_zram()
{
	for stock in "/lib/modules/$kernel/kernel/drivers/block/zram"/zram.ko* \
		"/var/lib/dkms/zdense-zram/original_module/$kernel"/*/zram.ko*; do
		[ ! -f "$stock" ] || return 0
	done
	echo "<3>zdense's zram driver does not load, and the stock one is missing"
	return 1
}

# add_devices COUNT: see that there are so many.
add_devices()
{
	while [ "${1:-0}" -gt 0 ] && [ ! -e "/sys/block/zram$(($1 - 1))" ]; do
		added=$(cat /sys/class/zram-control/hot_add) && [ "$added" -lt "$1" ] || return
	done
}

# load_stock_zram [PARAMETER]...
load_stock_zram()
{
	if [ -d /sys/module/zram ]; then
		add_devices "$(printf '%s\n' "$@" | sed -n 's/^num_devices=//p' | tail -n 1)"
		return
	fi
	find_stock_zram || return
	modinfo -F depends "$stock" | tr , ' ' | xargs -r modprobe -a
	{ modprobe -c | sed -n 's/^options zram //p' && echo "$@"; } | xargs insmod "$stock"
}

# Until the next boot, "modprobe zram" means the stock driver. An install rule
# for zram itself would not do: modprobe would first fail on zdense.ko.
redirect_modprobe()
{
	mkdir -p "${rules%/*}" && printf '%s\n' \
		"# This kernel refused zdense's zram driver; see zdense-modules(8)." \
		'alias zram zdense_stock_zram' \
		"install zdense_stock_zram $0 load-stock-zram \$CMDLINE_OPTS" \
		'remove zdense_stock_zram [ ! -d /sys/module/zram ] || rmmod zram' >"$rules"
}

# zram-generator tried to add its devices before this service ran, when no driver
# would load. Add them now.
add_generator_devices()
{
	for unit in /run/systemd/generator/systemd-zram-setup@zram*.service.d; do
		[ -d "$unit" ] || continue
		number=${unit##*@zram}
		add_devices $((${number%%.*} + 1))
	done
}

# modprobe picks our zram driver over the stock one, even if the kernel refuses it,
# as under Secure Boot before the key is enrolled. Swap's set-up may run before or
# after this script, so the only way to know is to try loading it.
fall_back_to_stock_zram()
{
	[ ! -d /sys/module/zram ] || return 0
	modinfo -F depends zram 2>/dev/null | grep -q zdense || return 0
	# The administrator has a rule of their own, perhaps to forbid zram.
	! modprobe -c | grep -qE '^(blacklist|install|alias) zram( |$)' || return 0

	# "modprobe -r" takes zdense.ko along, which is wrong if that was asked for.
	unload='modprobe -qr'
	[ ! -d /sys/module/zdense ] || unload=rmmod
	if modprobe zram; then
		# That load was only a trial. Unless a device is set up by now,
		# unload the driver, so that a later modprobe can pass parameters
		# such as num_devices.
		grep -qsx 1 /sys/block/zram[0-9]*/initstate || $unload zram
		return 0
	fi
	find_stock_zram || return
	echo "<4>zdense's zram driver does not load, so the stock one is used; see 'zdense status'"
	load_stock_zram || return
	add_generator_devices
	redirect_modprobe
}

if [ "${1-}" = load-stock-zram ]; then
	shift
	load_stock_zram "$@"
else
	set_up_zswap
	fall_back_to_stock_zram
fi
