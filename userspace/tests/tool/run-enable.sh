#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-enable.sh BUILD KERNEL [PATTERN]
# Run those tests of enable-guest.sh whose names match, in a guest.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"

(($# == 2 || $# == 3)) || die "usage: BUILD KERNEL [PATTERN]"
script=$top_dir/userspace/tests/tool/enable-guest.sh
mapfile -t tests < <(sed -n 's/^\(test_.*\)()$/\1/p' "$script" | grep -E "${3-.}")
((${#tests[@]})) || die "no test matches '$3'"
# There the stock driver takes our algorithms, and no other is built.
[[ $2 != 6.1 ]] || mapfile -t tests < <(printf '%s\n' "${tests[@]}" | grep -Ev 'stock_driver')

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
xz -dcf "$("$guest_dir/fetch-kernel.sh" "$2")"/root/lib/modules/*/kernel/drivers/block/zram/zram.ko* >"$work/stock-zram.ko"
truncate -s 64M "$work/disk"
"$guest_dir/install-packages.sh" strace
"$guest_dir/run.sh" -C Nehalem -c 1 -m 320 -t 7200 -k "$2" -b "$1/guest/$2" -d "$work/disk" -f "$work/stock-zram.ko" \
	-f "$top_dir/userspace/tests/tap.sh" -f "$script" -p bash -p strace -p swapon -p install -p "$1/zdense" \
	env VERBOSE="${VERBOSE-}" bash enable-guest.sh "${tests[@]}"
