#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: [LOAD_PAGES=N] run-debug.sh BUILD volume|load|faults|checks|filesystem|command-line|clang
# Run kselftests on the kernels of "make debug-modular debug-built-in debug-uml",
# which have zdense in their tree, and KASAN, UBSAN, lockdep and kmemleak on;
# or on that of "make clang-kernel".
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"

(($# == 2)) || die "usage: BUILD volume|load|faults|checks|filesystem|command-line|clang"
build=$1

# The load test again, where a million pages take minutes in place of hours.
if [[ $2 == volume ]]; then
	work=$(mktemp -d)
	trap 'rm -rf "$work"' EXIT
	cp "$build/selftests/load_test" "$work"
	"$guest_dir/in-uml.sh" "$build/debug-uml/vmlinux" 128 "$work" \
		env "LOAD_PAGES=${LOAD_PAGES:-1000000}" KERNEL_FEATURES='uml checkers' \
		sh -c 'mount -n -t debugfs none /sys/kernel/debug && ./load_test'
	# This guest stops by the end of its first process.
	sed -i '/Attempted to kill init! exitcode=0x00000000/d' "$work/log"
	! grep -m1 -A60 -E "$kernel_trouble" "$work/log" >&2 ||
		die "the guest's kernel reported the trouble above"
	exit
fi

disk=$(mktemp)
trap 'rm -f "$disk"' EXIT
truncate -s 16M "$disk"
options=(-s -k "$build/debug-modular" -t 3600 -d "$disk" -f "$(dirname "$0")/in-guest.sh")

case $2 in
load)
	tests=(load_test)
	options+=(-m 192 -t 28800)
	;;
faults) tests=(fault_test) ;;
checks) tests=(module_test ioctl_test zram_test) ;;
filesystem)
	tests=(filesystem_test)
	options+=(-p fio)
	;;
command-line)
	tests=(command_line_test)
	options+=(-k "$build/debug-built-in" -a 'zswap.enabled=1 zswap.compressor=zdense')
	;;
clang)
	tests=(module_test ioctl_test zram_test)
	options+=(-k "$build/clang-kernel")
	;;
*) die "unknown run '$2'" ;;
esac

for test in "${tests[@]}"; do
	options+=(-p "$build/selftests/$test")
done
"$guest_dir/run.sh" "${options[@]}" env "LOAD_PAGES=${LOAD_PAGES:-100000}" \
	sh in-guest.sh 'avx2 crypto_comp checkers' "${tests[@]}"
