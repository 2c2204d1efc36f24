#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: guest-fio.sh ALGORITHM...
#
# In a guest: print the best of five runs of fio's 4 KiB random reads and writes, in
# operations a second, on zram and on zramdense. Reads are of the file "pages". Requests
# go in batches, as a system call costs far more here than on hardware.
set -eu

grep -qw zdense_guest=1 /proc/cmdline || { echo "$0: runs only in a guest" >&2 && exit 1; }
size=$(stat -c %s pages)

# measure DEVICE ALGORITHM read|write
measure()
{
	echo 1 >"/sys/block/$1/reset"
	echo "$2" >"/sys/block/$1/comp_algorithm"
	echo "$size" >"/sys/block/$1/disksize"
	dd if=pages of="/dev/$1" bs=4M oflag=direct status=none
	fio --name=bench --filename="/dev/$1" --rw="rand$3" --bs=4k --direct=1 --thread \
		--ioengine=libaio --iodepth=256 --iodepth_batch=256 --iodepth_batch_complete=256 \
		--buffer_compress_percentage=70 --gtod_reduce=1 --loops=12 --minimal >report
	awk -F';' -v name="$2 $3 $1" '{ print name, $8 + $49 }' report
}

for _ in 1 2 3 4 5; do
	for algorithm; do
		for direction in read write; do
			measure zram0 "$algorithm" $direction
			measure zramdense0 "$algorithm" $direction
		done
	done
done >runs
awk '
	$4 > best[$1 " " $2, $3] { best[$1 " " $2, $3] = $4; cases[$1 " " $2] }
	END {
		for (name in cases)
			printf "%s: zram %d, zramdense %d, ratio %.2f\n", name, best[name, "zram0"],
				best[name, "zramdense0"], best[name, "zramdense0"] / best[name, "zram0"]
	}' runs | sort
