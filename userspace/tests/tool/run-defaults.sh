#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-defaults.sh BUILD KERNEL [PATTERN]
# Run those tests of defaults-guest.sh whose names match, each in a guest of its own.
# The guests have the stock zram, as a system without the kernel's source does.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"
# shellcheck source=userspace/tests/tap.sh
. "$guest_dir/../tap.sh"

(($# == 2 || $# == 3)) || die "usage: BUILD KERNEL [PATTERN]"
script=$top_dir/userspace/tests/tool/defaults-guest.sh

# Those that have a name, and then matrix_SWAP_DATA_PROCESSORS.
list_tests()
{
	sed -n 's/^test_\(.*\)()$/\1/p' "$script"
	printf '%s\n' matrix_{none,zram,disk,both,zswap}_{records,hex,noise}_{1,2}
}

mapfile -t tests < <(list_tests | grep -E "${3-.}")
((${#tests[@]})) || die "no test matches '$3'"

# Installing the package would start it on this machine.
fetch_earlyoom()
{
	private_apt "$1/apt" bookworm
	unpack_packages "$1" earlyoom
	rm -r "$1/apt"
}

cached earlyoom fetch_earlyoom
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/modules"
find "$1/guest/$2" -name '*.ko' ! -name zram.ko -exec cp -t "$work/modules" {} +
truncate -s 1G "$work/disk"
for name in "${tests[@]}"; do
	cpus=2 memory=256 status=0
	[[ $name != earlyoom*noise* ]] || cpus=1 memory=512
	[[ $name != *large_guest ]] || cpus=1 memory=2048
	[[ $name != one_core* && $name != *_1 ]] || cpus=1
	"$guest_dir/run.sh" -s -C Nehalem -c $cpus -m $memory -t 1800 -k "$2" -b "$work/modules" -d "$work/disk" \
		-f "$guest_dir/../tap.sh" -f "$script" -p bash -p swapon -p "$1/zdense" \
		-p "$1/tool-test/fill-memory" -p "$cache/earlyoom/usr/bin/earlyoom" \
		env VERBOSE=1 bash defaults-guest.sh "test_$name" >"$work/log" 2>&1 || status=$?
	[[ $status == 0 && ! ${VERBOSE-} ]] || tap_comment <"$work/log"
	tap_result $status "${name//_/ }"
done
tap_done
