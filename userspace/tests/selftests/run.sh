#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run.sh BUILD KERNEL [no-avx2|small|vector=0|vector=1] [TEST...]
# Run the kselftests in a guest with a stock kernel, or with that of
# "make clang-arm64-64k", and print their TAP.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"

(($# >= 2)) || die "usage: BUILD KERNEL [no-avx2|small|vector=0|vector=1] [TEST...]"
build=$1
kernel=$2
shift 2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
truncate -s 16M "$work/disk"
options=(-s -d "$work/disk" -f "$(dirname "$0")/in-guest.sh")

choose_machine "$kernel"
programs=$build/${cross%-}/selftests
[[ -z $cross ]] || options+=(-t 3600)
features=
[[ $cross ]] || features=avx2
[[ $arch != arm64 || $kernel == 6.1-* ]] || features=neon
if [[ ${1-} == no-avx2 ]]; then
	shift
	features=
	options+=(-C Nehalem)
fi
if [[ ${1-} == small ]]; then
	shift
	options+=(-m 128 -c 4)
fi
vector=1
[[ $kernel != *-rt ]] || vector=0
if [[ ${1-} == vector=* ]]; then
	vector=${1#*=}
	echo "options zdense $1" >"$work/options"
	options+=(-f "$work/options:/etc/modprobe.d/zdense.conf")
	shift
fi
((vector)) || features+=" scalar"
if [[ $kernel == clang-* ]]; then
	options+=(-k "$build/$kernel")
else
	options+=(-k "$kernel" -b "$build/guest/$kernel")
	features+=" zstd"
fi
[[ $kernel != *-arm64-*k ]] || features+=" ${kernel##*-}"
[[ $kernel == newest* ]] || features+=" crypto_comp"
[[ $kernel != newest* ]] || features+=" compressed_writeback"
[[ ${kernel%%-*} == 6.1 ]] || features+=" recompress"
if [[ $kernel != *@(-rt|-armmp|-arm64-*k) ]]; then
	features+=" pmd_swap"
	[[ ${kernel%%-*} == 6.1 ]] || features+=" mthp_swap"
fi

# In this order: once probed, a module stays, and zswap would take zram's pages. After
# module_test has had zswap on, large folios are no longer read back whole.
tests=(dense_{control,io,pack,swap,trace}_test module_test 'dense_idle_test&')
# ioctl_test sends several pages at once, which would be over the ioctl's limit.
[[ $kernel == *-64k ]] || tests+=(ioctl_test)
tests+=(zram_test)
[[ $cross ]] || tests+=(ioctl_test32)
tests+=(wait)
[[ $arch == armhf || $kernel == 6.1-arm64 ]] || tests+=(vector_test)
if [[ ${kernel%%-*} != @(6.1|clang) ]]; then
	tests+=(backend_test)
	xz -dc "$("$guest_dir/fetch-kernel.sh" "$kernel")"/root/lib/modules/*/kernel/drivers/block/zram/zram.ko.xz \
		>"$work/stock-zram.ko"
	options+=(-f "$work/stock-zram.ko" -f "$top_dir/userspace/packaging/systemd/recompress.sh")
	options+=(-f "$top_dir/userspace/packaging/examples/zram-generator-fast.conf")
fi
[[ $cross ]] || tests+=(writeback_test verify_test dense_fault_test)
tests+=(zswap_test)
(($# == 0)) || tests=("$@")

for test in "${tests[@]}"; do
	[[ $test == wait ]] || options+=(-p "$programs/${test%&}")
done
"$guest_dir/run.sh" "${options[@]}" sh in-guest.sh "$features" "${tests[@]}"
