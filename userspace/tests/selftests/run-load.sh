#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: [LOAD_PAGES=N] run-load.sh BUILD KERNEL
# Run load_test in a guest with a stock arm64 kernel: once for each page codec, which
# takes most of the N pages in zram and zswap.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"

[[ $# == 2 && $2 == *-arm64* ]] || die "usage: BUILD KERNEL, where that is for arm64"

# Debian sets 64 MiB aside for CMA, which would be half of this guest's memory. With
# so much, Linux 7.3 cannot allocate its swap tables, and reclaim stalls, with lz4 too.
# shellcheck disable=SC2016 # the guest's shell expands it
"$guest_dir/run.sh" -s -k "$2" -b "$1/guest/$2" -m 128 -a cma=0 -t 7200 \
	-p "$1/aarch64-linux-gnu/selftests/load_test" \
	env KERNEL_FEATURES= LOAD_TURNS=zdense "LOAD_PAGES=${LOAD_PAGES:-30000}" \
	sh -ec 'for algorithm in zdense-fast zdense zdense-max; do
			echo "# $algorithm"
			LOAD_ALGORITHM=$algorithm load_test
		done'
