#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-load.sh BUILD CORPUS KERNEL ALGORITHM=PAGES...
# Run load_test once for each algorithm, which takes most of so many pages in zram and
# zswap. In place of those, zramdense=PAGES runs dense_load_test, kills=COUNT
# dense_kills_test, and soak=MIB dense_soak_test.
# KERNEL is debug-uml, bench-uml, debug-modular, debug-kcsan, or a stock kernel for arm64.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"

(($# >= 4)) || die "usage: BUILD CORPUS KERNEL ALGORITHM=PAGES..."
build=$1 corpus=$2 kernel=$3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
truncate -s 16M "$work/disk"

# shellcheck disable=SC2016 # the guest's shell expands it
rounds=(sh -ec 'exec 2>&1
	PATH=.:$PATH
	! grep -q debugfs /proc/filesystems || grep -q debugfs /proc/mounts ||
		mount -n -t debugfs none /sys/kernel/debug
	for round; do
		echo "# $round"
		case $round in
		zramdense=*) LOAD_PAGES=${round#*=} dense_load_test ;;
		kills=*) LOAD_KILLS=${round#*=} dense_kills_test ;;
		soak=*) LOAD_MIB=${round#*=} dense_soak_test ;;
		*) LOAD_ALGORITHM=${round%=*} LOAD_PAGES=${round#*=} load_test ;;
		esac
	done' sh "${@:4}")

sample_memory()
{
	"$build/corpus/sample-pages" "$1" files "$corpus"/measure/*.pages >"$work/pages"
}

case $kernel in
*-uml)
	settings=(KERNEL_FEATURES='uml checkers')
	[[ $kernel == debug-uml ]] || settings=(KERNEL_FEATURES=uml LOAD_TURNS=zdense LOAD_PACKED_ONE_IN=3)
	sample_memory 96M
	cp "$build"/selftests/{load,dense_{load,kills,soak}}_test "$work"
	UML_SECONDS=28800 "$guest_dir/in-uml.sh" "$build/$kernel/vmlinux" 256 "$work" \
		env "${settings[@]}" LOAD_FILE=pages "${rounds[@]}"
	# This guest stops by the end of its first process.
	sed -i '/Attempted to kill init! exitcode=0x00000000/d' "$work/log"
	log_lacks "$work/log" "$kernel_trouble" || die "the guest's kernel reported the trouble above"
	;;
debug-modular)
	sample_memory 16M
	"$guest_dir/run.sh" -s -k "$build/$kernel" -m 208 -t 28800 -d "$work/disk" \
		-p "$build/selftests/load_test" -p "$build/selftests/dense_load_test" -f "$work/pages" \
		env KERNEL_FEATURES='checkers writeback' LOAD_FILE=pages "${rounds[@]}"
	;;
debug-kcsan)
	# Races need processors that really run at once, so there is no -s.
	sample_memory 8M
	"$guest_dir/run.sh" -k "$build/$kernel" -m 64 -c 3 -t 28800 \
		-p "$build/selftests/dense_load_test" -f "$work/pages" \
		env KERNEL_FEATURES=kcsan LOAD_TURNS=zdense LOAD_FILE=pages "${rounds[@]}"
	;;
*-arm64*)
	# Debian sets 64 MiB aside for CMA, which would be half of this guest's memory. With
	# so much, Linux 7.3 fails to allocate its swap tables, whatever zram's algorithm is.
	"$guest_dir/run.sh" -s -k "$kernel" -b "$build/guest/$kernel" -m 128 -a cma=0 -t 7200 \
		-p "$build/aarch64-linux-gnu/selftests/load_test" \
		env KERNEL_FEATURES= LOAD_TURNS=zdense "${rounds[@]}"
	;;
*) die "there is no load test for the kernel '$kernel'" ;;
esac
