#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-debug.sh BUILD faults|checks|dense|filesystem|stress|command-line|clang
# Run kselftests on the kernels of "make debug-modular debug-built-in",
# which have zdense in their tree, and KASAN, UBSAN, lockdep and kmemleak on;
# or on that of "make clang-kernel". STRESS_SECONDS is the time for each part of "stress".
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"

(($# == 2)) || die "usage: BUILD faults|checks|dense|filesystem|stress|command-line|clang"
build=$1

disk=$(mktemp)
trap 'rm -f "$disk"' EXIT
truncate -s 16M "$disk"
options=(-s -k "$build/debug-modular" -t 7200 -d "$disk" -f "$(dirname "$0")/in-guest.sh")
features='avx2 crypto_comp checkers'

case $2 in
faults) tests=(fault_test) ;;
checks) tests=(module_test ioctl_test zram_test) ;;
dense)
	tests=(dense_{control,io,pack,swap,trace,idle}_test)
	features+=' pmd_swap mthp_swap'
	;;
filesystem)
	tests=(filesystem_test)
	options+=(-p fio -p mkfs.ext4)
	;;
stress)
	tests=(dense_stress_test)
	options+=(-p fio -p mkfs.ext4 -p stress-ng)
	;;
command-line)
	tests=(command_line_test)
	options+=(-k "$build/debug-built-in" -a 'zswap.enabled=1 zswap.compressor=zdense')
	;;
clang)
	tests=(module_test ioctl_test zram_test dense_{control,io,pack}_test)
	options+=(-k "$build/clang-kernel")
	;;
*) die "unknown run '$2'" ;;
esac

for test in "${tests[@]}"; do
	options+=(-p "$build/selftests/$test")
done
"$guest_dir/run.sh" "${options[@]}" env STRESS_SECONDS="${STRESS_SECONDS:-120}" \
	sh in-guest.sh "$features" "${tests[@]}"
