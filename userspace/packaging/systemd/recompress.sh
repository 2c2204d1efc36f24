#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# On each zram device that has a second algorithm, recompress the pages that
# have not been touched since the last run. Then mark all pages for the next.
set -u

records=/run/zdense
page_size=$(getconf PAGESIZE 2>/dev/null) || page_size=4096

# zram holds the device's lock through each write to "recompress", and heeds no
# signal, so a write is for few pages. But each also scans all slots, so a large
# device gets larger batches.
least_batch=512
most_batches=256

# So many batches in a row may fail without gaining anything.
most_failures=10

# Set "stored" and "traffic" in pages, and "coded" and "used" in bytes.
measure()
{
	read -r stored coded used _ <"$device/mm_stat"
	read -r _ _ sectors_read _ _ _ sectors_written _ <"$device/stat"
	stored=$((stored / page_size))
	traffic=$(((sectors_read + sectors_written) / (page_size / 512)))
}

# Set "unfinished" to a bound on the pages that need recompressing, which zram
# does not tell. The last run finished all that were untouched since the run
# before it. A record from before a reset of the device does not count.
count_unfinished()
{
	unfinished=$stored
	if [ -f "$record" ] && read -r settled last last_coded <"$record" &&
		[ "$traffic" -ge "$last" ] &&
		{ [ "$traffic" -gt "$last" ] || [ "$coded" -le "$last_coded" ]; }; then
		[ $((traffic - settled)) -ge "$stored" ] || unfinished=$((traffic - settled))
	else
		last=0
	fi
}

# An attempt clears a page's idle mark, so a run has only one for each page. It goes
# to zdense-max, or else to the algorithm with the last priority.
choose_algorithm()
{
	algorithm=$(sed -n 's/.*\[\(.*\)\].*/\1/p' "$device/recomp_algorithm" |
		sed '/^zdense-max$/q' | tail -n 1)
}

# A batch that gains something shows that there may be more than was counted.
#
# A batch fails at the first page for which zram finds no free memory. Compacting
# frees what the batches have saved, and the pause lets the kernel reclaim.
recompress()
{
	batch=$((stored / most_batches))
	[ $batch -ge $least_batch ] || batch=$least_batch
	tried=0
	gained=0
	failures=0
	skipped=
	while [ $tried -lt "$unfinished" ] || { [ $gained -gt 0 ] && [ $tried -lt "$stored" ]; }; do
		coded_before=$coded
		if echo "type=idle algo=$algorithm max_pages=$batch" >"$device/recompress"; then
			measure
			gained=$((coded_before - coded))
			tried=$((tried + batch))
			failures=0
			continue
		fi
		skipped=yes
		echo 1 >"$device/compact"
		sleep 1
		measure
		[ "$coded" -ge "$coded_before" ] || failures=0
		failures=$((failures + 1))
		[ $failures -lt $most_failures ] || return 1
	done
	[ $tried -eq 0 ] || echo 1 >"$device/compact"
}

serve_device()
{
	measure
	before=$used
	count_unfinished
	choose_algorithm
	if ! recompress; then
		echo "$name: recompressing keeps failing, and is left to the next run" >&2
		status=1
	fi
	measure
	echo all >"$device/idle" || return
	# A failed batch has skipped a page, so the next run must look at them all.
	if [ "$skipped" ]; then
		rm -f "$record"
	else
		mkdir -p $records && echo "$last $traffic $coded" >"$record"
	fi
	echo "$name: $((before / 1024)) KiB of RAM before, $((used / 1024)) KiB after"
}

status=0
found=
for device in /sys/block/zram*; do
	grep -qsF '[' "$device/recomp_algorithm" || continue
	[ "$(cat "$device/initstate")" = 1 ] || continue
	found=yes
	name=${device##*/}
	record=$records/recompress-$name
	# Recompressing clears idle marks, and marking would send fresh pages to the disk.
	if grep -qsvx none "$device/backing_dev"; then
		echo "$name: left alone, since its idle marks belong to writeback"
	else
		serve_device || status=1
	fi
done
[ -n "$found" ] || echo "No zram device has a second algorithm; see zdense-modules(8)"
exit $status
