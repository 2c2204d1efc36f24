#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-routes.sh BUILD CORPUS OUT KERNEL ROUTE:ALGORITHM...
#
# Swap the measuring set out by each route, in a new guest each time. ROUTE is "stock"
# for the kernel's own zram, or one of "zdense enable". OUT gets a line for each: the
# kernel's release, the route, the algorithm, and what swap-cost prints.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../../tests/guest/common.sh"

build=$1 corpus=$2 out=$3 kernel=$4
shift 4

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cat "$corpus"/measure/*.pages >"$work/pages"
size=$((($(stat -c %s "$work/pages") >> 20) + 4))M
mkdir "$work/stock"
cp "$build/guest/$kernel/zdense.ko" "$work/stock"
release=$(<"$("$guest_dir/fetch-kernel.sh" "$kernel")/release")

for case; do
	route=${case%:*} algorithm=${case#*:} modules=$work/stock
	[[ $route != zram ]] || modules=$build/guest/$kernel
	set_up="zdense enable --route $route --algorithm $algorithm --size $size"
	if [[ $route == stock ]]; then
		set_up="modprobe zram && cd /sys/block/zram0 && echo $algorithm >comp_algorithm"
		set_up+=" && echo $size >disksize && mkswap /dev/zram0 && swapon /dev/zram0"
	fi
	say "bench: $kernel $case"
	# With less RAM, the kernel would turn huge pages off. Vector code makes the same
	# bytes, and is slow to emulate.
	result=$("$guest_dir/run.sh" -k "$kernel" -b "$modules" -c 1 -m 768 -C Nehalem -t 3600 -d "$work/pages" \
		-p "$build/zdense" -p "$build/swap-cost" swap-cost /dev/vda "($set_up) >/dev/null") ||
		die "the guest failed: $result"
	echo "$release $route $algorithm $result"
done >"$work/results"

mkdir -p "$(dirname "$out")"
cp "$work/results" "$out"
