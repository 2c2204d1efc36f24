#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-jobs.sh time BUILD OUT JOBS DEVICES
#        run-jobs.sh trace BUILD OUT JOBS DEVICE TRACES
#
# Run each job on each swap device, in a new guest each time, with half the RAM that
# it wants. OUT/JOB/DEVICE gets what guest-job.sh prints in the median run. The device
# "none" has all the RAM, and tells what the job wants and what it must answer; that run is made first if
# OUT lacks it. With "trace", write TRACES/JOB.trace in place of the times.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../../tests/guest/common.sh"

here=$(dirname "$(realpath "$0")")
mode=$1 build=$2 out=$3 jobs=${4//,/ } devices=${5//,/ } traces=${6-}
kernel=$build/bench-uml/vmlinux ram=192
# The trace buffer needs 96 MiB.
[[ $mode == time ]] || kernel=$build/trace-uml/vmlinux ram=288

# in_guest JOB DEVICE ARGUMENT...: leave what it prints in $work/result.
in_guest()
{
	say "bench: $1 with $2"
	"$guest_dir/in-uml.sh" "$kernel" $ram "$work" "$here/guest-job.sh" "$@" >"$work/result"
}

with_all_ram()
{
	in_guest "$1" none
	mkdir -p "$out/$1"
	# Another answer means another job, whose times cannot be compared with those kept.
	cmp -s "$work/answer" "$out/$1/.answer" || rm -f "$out/$1"/*
	cp "$work/answer" "$out/$1/.answer"
	cp "$work/result" "$out/$1/none"
}

# with_half JOB DEVICE [trace]: also set "half" to the KiB that it had.
with_half()
{
	[[ -e $out/$1/none ]] || with_all_ram "$1"
	half=$(($(grep -oP 'peak=\K\d+' "$out/$1/none") / 2))
	in_guest "$1" "$2" $half "${@:3}"
	grep -qE 'killed|slow' "$work/result" || cmp "$work/answer" "$out/$1/.answer" ||
		die "$1 gave a wrong answer with $2"
}

# median_run JOB DEVICE: of three, as a job's faults can differ by half from run to run.
median_run()
{
	for _ in 1 2 3; do
		with_half "$1" "$2"
		echo "$(grep -oP '\bseconds=\K\S+' "$work/result") $(<"$work/result")"
	done >"$work/runs"
	sort -n "$work/runs" | sed -n '2s/^[^ ]* //p' >"$out/$1/$2"
}

"$guest_dir/install-packages.sh" g++ sqlite3 perl python3 redis-tools pci.ids
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "$build/time-job" "$here"/jobs/* "$here"/../figures/{orders.sql,word-count.cc} "$work"
ln -s "$(command -v redis-check-rdb)" "$work/redis-server"

for job in $jobs; do
	for device in $devices; do
		if [[ $mode == trace ]]; then
			with_half "$job" "$device" trace
			! grep -oE 'killed|slow' "$work/result" >&2 || die "$job did not finish"
			mkdir -p "$traces"
			perl "$here/trace-lines.pl" $((half / 4)) <"$work/events" >"$work/trace"
			mv "$work/trace" "$traces/$job.trace"
		elif [[ $device == none ]]; then
			with_all_ram "$job"
		else
			median_run "$job" "$device"
		fi
	done
done
