# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# For the scripts that swap to zram in a guest.

grep -qw zdense_guest=1 /proc/cmdline || { echo "$0: runs only in a guest" >&2 && exit 1; }

# swap_with ALGORITHM SIZE: start afresh, with what distributions set for zram. In place
# of an algorithm for zram, "zramdense" or "zramdense:ALGORITHM" takes that device. A
# suffix such as "@60@3" gives vm.swappiness and vm.page-cluster other values.
swap_with()
{
	tuning=180@0
	[ "$1" = "${1#*@}" ] || tuning=${1#*@}
	set -- "${1%%@*}" "$2"
	for device in zram0 zramdense0; do
		! grep -qw $device /proc/swaps || swapoff /dev/$device
		echo 1 >/sys/block/$device/reset
	done
	case $1 in
	zramdense*) device=zramdense0 ;;
	*) device=zram0 ;;
	esac
	zram=/sys/block/$device

	if [ "$1" != zramdense ]; then
		echo "${1#*:}" >$zram/comp_algorithm
		grep -qF "[${1#*:}]" $zram/comp_algorithm
	fi
	echo "$2" >$zram/disksize
	mkswap -q /dev/$device
	swapon /dev/$device
	echo "${tuning#*@}" >/proc/sys/vm/page-cluster
	echo "${tuning%@*}" >/proc/sys/vm/swappiness
}
