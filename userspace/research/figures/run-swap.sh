#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-swap.sh BUILD SET OUT ALGORITHMS [JOB_ALGORITHMS]
#
# In User-Mode Linux, time whole faults on pages from the directory SET, and whole jobs.
# The directory OUT gets "kernel" with its release, and "faults", "compile" and "query"
# with what the guest's scripts print.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../../tests/guest/common.sh"

here=$(dirname "$(realpath "$0")")
build=$1 set=$2 out=$3 algorithms=${4//,/ } job_algorithms=${5-}
pages=2000

# in_guest RESULT SCRIPT ARGUMENT...
in_guest()
{
	say "bench: swapping: $1"
	"$guest_dir/in-uml.sh" "$build/bench-uml/vmlinux" 192 "$work" "$here/$2" "${@:3}" >"$work/results/$1"
}

# time_faults NAME ALGORITHM FILE
time_faults()
{
	printf '%s ' "$1"
	"$guest_dir/in-uml.sh" "$build/bench-uml/vmlinux" 192 "$work" "$here/guest-faults.sh" "${@:2}"
}

"$guest_dir/install-packages.sh" g++ sqlite3 time perl
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/results"
cp "$build/bench-uml/release" "$work/results/kernel"
cp "$build/swap-pages" "$here/orders.sql" "$here/word-count.cc" "$work"
"$build/corpus/sample-pages" $((4 * pages))K files "$set"/*.pages >"$work/pages"
head -c $((pages * 4096)) /dev/zero >"$work/zeros"

# Each run has a new guest. Once its free pages are scattered, User Mode Linux takes
# several microseconds more to map each one. The algorithms take turns, to share any drift.
for _ in 1 2 3 4 5 6 7; do
	for algorithm in $algorithms; do
		time_faults "$algorithm" "$algorithm" pages
	done
	# zram calls no algorithm for these.
	time_faults same-filled "$algorithm" zeros
done >"$work/results/faults"
if [[ $job_algorithms ]]; then
	in_guest compile guest-job.sh "${job_algorithms//,/ }" g++ -O2 -S word-count.cc -o -
	in_guest query guest-job.sh "${job_algorithms//,/ }" sqlite3 :memory: '.read orders.sql'
fi

rm -rf "$out"
mkdir -p "$(dirname "$out")"
cp -r "$work/results" "$out"
