#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# On each zram device that has a second algorithm, recompress the pages that
# have not been touched since the last run. Then mark all pages for the next.
set -u

ram_used()
{
	read -r _ _ bytes _ <"$1/mm_stat"
	echo $((bytes / 1024))
}

status=0
found=
for device in /sys/block/zram*; do
	grep -qsF '[' "$device/recomp_algorithm" || continue
	[ "$(cat "$device/initstate")" = 1 ] || continue
	found=yes
	before=$(ram_used "$device")
	if echo type=idle >"$device/recompress" && echo 1 >"$device/compact" &&
		echo all >"$device/idle"; then
		echo "${device##*/}: $before KiB of RAM before, $(ram_used "$device") KiB after"
	else
		status=1
	fi
done
[ -n "$found" ] || echo "No zram device has a second algorithm; see zdense-modules(8)"
exit $status
