#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# In a guest: fill zramdense with the file "pages", and then a device of ten times the size
# with ten copies. Print the time of each step and the RAM after it, and their ratios.
set -euo pipefail

grep -qw zdense_guest=1 /proc/cmdline || { echo "$0: runs only in a guest" >&2 && exit 1; }
mib=$(($(stat -c %s pages) >> 20))
sys=/sys/block/zramdense0

write()
{
	for ((copy = 0; copy < copies; copy++)); do
		dd if=pages of=/dev/zramdense0 bs=1M count=$mib seek=$((copy * mib)) oflag=direct status=none
	done
}

pack()
{
	echo all >$sys/pack
}

compare()
{
	for ((copy = 0; copy < copies; copy++)); do
		dd if=/dev/zramdense0 bs=1M count=$mib skip=$((copy * mib)) iflag=direct status=none |
			cmp -n ${mib}M - pages
	done
}

reset()
{
	echo 1 >$sys/reset
}

# The buffers do not grow with the data, so they are left out.
ram_kib()
{
	awk 'FILENAME ~ /mm_stat/ { sum += $3 } /^metadata_bytes/ { sum += $2 }
		END { print int(sum / 1024) }' $sys/mm_stat $sys/pack_stat
}

cat pages >/dev/null
for copies in 1 10; do
	echo $((copies * mib))M >$sys/disksize
	for step in write pack compare reset; do
		start=$EPOCHREALTIME
		$step
		echo "$step $start $EPOCHREALTIME $(ram_kib)"
	done
done >steps
awk -v mib=$mib '
	NR == 1 { printf "%d MiB, then %d MiB, and the ratio\n", mib, 10 * mib }
	!($1 in seconds) { seconds[$1] = $3 - $2; kib[$1] = $4; next }
	{
		printf "%-8s %7.2f s %7.2f s %5.1f", $1, seconds[$1], $3 - $2, ($3 - $2) / seconds[$1]
		if ($4)
			printf "   %8d KiB %8d KiB %5.1f", kib[$1], $4, $4 / kib[$1]
		print ""
	}' steps
