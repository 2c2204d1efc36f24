#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-machines.sh BUILD SET OUT ROWS MACHINES DEVICES idle|now RUNS
#
# Measure each row for each machine in the directory SET on each swap device, in a new
# guest each time. OUT/ROW/MACHINE/DEVICE gets what swap-machine prints, a line for each
# run, and OUT/processor the host's model.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../../tests/guest/common.sh"

here=$(dirname "$(realpath "$0")")
build=$(realpath "$1") set=$(realpath "$2") out=$3
rows=${4//,/ } machines=${5//,/ } devices=${6//,/ } packing=$7 runs=$8
fill_ram=96 fill_size=1536

# measure ROW MACHINE DEVICE
measure()
{
	local pages=$set/$2.pages swap=$here/../figures/guest-swap.sh size ram

	size=$((($(stat -c %s "$pages") >> 20) + 4))
	# The pages and their compressed copies fit together, so nothing is reclaimed.
	ram=$((2 * size + 64))
	[[ $1 != fill ]] || ram=$fill_ram size=$fill_size
	say "bench: $1 of $2 with $3"
	for _ in $(seq "$runs"); do
		"$guest_dir/in-uml.sh" "$build/bench-uml/vmlinux" $ram "$work" "$build/swap-machine" "$1" "$packing" \
			"$pages" "$set/$2.map" "set -eu; . ${swap@Q}; swap_with ${3@Q} ${size}M"
	done >"$work/result"
	install -Dm644 "$work/result" "$out/$1/$2/$3"
}

[[ $runs =~ ^[1-9][0-9]*$ ]] || die "RUNS must be a number above 0, not '$runs'"
mkdir -p "$out"
sed -n '/^model name/{s/.*: //p;q}' /proc/cpuinfo >"$out/processor"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
for row in $rows; do
	for machine in $machines; do
		for device in $devices; do
			measure "$row" "$machine" "$device"
			[[ $row != freed-* ]] || measure "afresh-${row#freed-}" "$machine" "$device"
		done
	done
done
